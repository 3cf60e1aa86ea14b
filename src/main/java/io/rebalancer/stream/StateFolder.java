package io.rebalancer.stream;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * Where an instance keeps its books' RocksDB stores. They are only a copy of the changelog, and are
 * rebuilt at every start: in between, a backup may have been restored or the books repartitioned.
 */
final class StateFolder {
  private static final String SETTING = "kafka.state.dir";

  private final Path instanceFolder;
  private final Path path;

  StateFolder(Settings settings, InstanceId instance) {
    instanceFolder = instance.folder();
    String given = settings.under("kafka.").get("state.dir");
    // Instances may share the setting, but Kafka Streams locks the folder.
    path = given == null ? instanceFolder.resolve("state") : Path.of(given, instance.name());
  }

  /** Adds what Kafka Streams needs to open the stores of a service with this many books. */
  Settings configure(Settings settings, int books) {
    return settings
        .with(SETTING, path.toString())
        .with("kafka." + RocksDbTuning.BOOKS, String.valueOf(books));
  }

  /**
   * Unpacks RocksDB's native library under a fixed name. By itself it takes a new temporary file,
   * which each killed process would leave behind.
   */
  void loadNativeLibrary() {
    try {
      NativeLibraryLoader.getInstance().loadLibrary(instanceFolder.toAbsolutePath().toString());
    } catch (IOException | RuntimeException | UnsatisfiedLinkError perhapsMountedNoexec) {
      try {
        RocksDB.loadLibrary();
      } catch (RuntimeException | UnsatisfiedLinkError e) {
        throw new ServiceException(
            "RocksDB cannot be loaded from " + instanceFolder + " or from java.io.tmpdir", e);
      }
    }
  }

  /** Returns true if the disk caused a failure, so that a new stream thread would meet it again. */
  static boolean isDiskFailure(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RocksDBException
          || (cause instanceof ProcessorStateException
              && (cause.getCause() == null || cause.getCause() instanceof IOException))) {
        return true;
      }
    }
    return false;
  }

  ServiceException unusable(Throwable cause) {
    return new ServiceException("Cannot keep the accounts in " + path, cause);
  }
}
