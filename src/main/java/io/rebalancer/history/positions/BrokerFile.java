package io.rebalancer.history.positions;

/** A file in memory. Its name labels its notes, and is the account's id if the file prints none. */
public final class BrokerFile {

  /** A larger file is refused unread. This holds over 100,000 rows of a typical export. */
  public static final int MAX_BYTES = 32 << 20;

  private final String name;
  private final byte[] content;

  public BrokerFile(String name, byte[] content) {
    this.name = name;
    this.content = content;
  }

  public String name() {
    return name;
  }

  byte[] content() {
    return content;
  }
}
