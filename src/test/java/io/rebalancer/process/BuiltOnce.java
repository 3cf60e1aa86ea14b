package io.rebalancer.process;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder that the first test to need it fills, while the tests of any other JVM wait. */
final class BuiltOnce {
  interface Builder {
    void fill(Path folder) throws IOException, InterruptedException;
  }

  private BuiltOnce() {}

  /** It is synchronized because a JVM may ask for a file's lock only once at a time. */
  static synchronized Path folder(Path path, Builder builder)
      throws IOException, InterruptedException {
    Path folder = Files.createDirectories(path.toAbsolutePath());
    try (FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
      lock.lock();
      Path built = folder.resolve("built");
      if (!Files.exists(built)) {
        builder.fill(folder);
        Files.createFile(built);
      }
    }
    return folder;
  }
}
