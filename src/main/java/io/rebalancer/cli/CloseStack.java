package io.rebalancer.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The resources that a long-running command has opened. They are closed in reverse order. */
final class CloseStack implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CloseStack.class);

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private boolean closed;

  synchronized <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  /** Makes Ctrl-C and SIGTERM a clean stop, with exit status 0. */
  void closeOnSignal() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "stop"));
  }

  /** Holds the lock until the JVM halts, so the command cannot report the stop as a failure. */
  private synchronized void stop() {
    if (!closed) {
      close();
      LOG.info("Stopped.");
      System.out.flush();
      Runtime.getRuntime().halt(0);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LOG.warn("A part did not stop cleanly.", e);
      }
    }
  }
}
