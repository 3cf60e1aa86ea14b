package io.rebalancer.web.view;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that loads books, so that those already loaded stay current meanwhile. */
final class ViewLoader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ViewLoader.class);

  private final BlockingQueue<LaneLoad> loads = new LinkedBlockingQueue<>();
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  /** Takes over the reader, and closes it in the end. */
  ViewLoader(PastRecords past) {
    thread = new Thread(() -> run(past), "view-loader");
    thread.setDaemon(true);
    thread.start();
  }

  void submit(LaneLoad load) {
    loads.add(load);
  }

  /** Throws whatever has ended the thread. */
  void requireRunning() {
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }

  private void run(PastRecords past) {
    try (past) {
      while (true) {
        LaneLoad load = loads.take();
        try {
          load.run(past);
          LOG.debug("Loaded books {} from {}.", load.views().keySet(), load.ends().keySet());
        } catch (TimeoutException brokerDown) {
          loads.add(load);
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
