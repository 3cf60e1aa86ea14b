package io.rebalancer.stream;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An exclusive lock on a folder, held until it is closed or the process dies. */
final class DirectoryLock implements AutoCloseable {
  private final FileChannel channel;

  private DirectoryLock(FileChannel channel) {
    this.channel = channel;
  }

  /** Creates the folder if it is missing. Returns null if it is already locked. */
  static @Nullable DirectoryLock tryAcquire(Path folder) {
    try {
      Files.createDirectories(folder);
      DirectoryLock lock =
          new DirectoryLock(FileChannel.open(folder.resolve("lock"), CREATE, WRITE));
      if (lock.tryLock()) {
        return lock;
      }
      lock.close();
      return null;
    } catch (IOException e) {
      throw new ServiceException(
          "Cannot write to the folder " + folder + ": choose another with --data-dir.");
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
