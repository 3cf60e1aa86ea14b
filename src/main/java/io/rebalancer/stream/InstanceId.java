package io.rebalancer.stream;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/**
 * An instance's stable id, kept in the data folder, for static group membership and transactional
 * ids. An instance that restarts with the same id gets its partitions back and ends its open
 * transactions at once. With a new id it would wait for both to time out. Instances that share a
 * data folder get an id each.
 */
record InstanceId(String name, Path folder, DirectoryLock lock) implements AutoCloseable {

  static InstanceId claim(Path dataDir) {
    for (int slot = 1; ; slot++) {
      Path folder = dataDir.resolve("instance-" + slot);
      DirectoryLock lock = DirectoryLock.tryAcquire(folder);
      if (lock != null) {
        return new InstanceId(readOrCreate(folder.resolve("id")), folder, lock);
      }
    }
  }

  private static String readOrCreate(Path file) {
    try {
      String name = Files.exists(file) ? Files.readString(file).strip() : "";
      if (!name.matches("[0-9a-f]{12}")) {
        name = UUID.randomUUID().toString().substring(24);
        Files.writeString(file, name + "\n");
      }
      return name;
    } catch (IOException e) {
      throw new ServiceException("Cannot keep this instance's id in " + file, e);
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
