package io.rebalancer.bench.load;

import java.io.IOException;
import java.util.List;

/**
 * Times a restart, and the rebalances when a second instance joins and leaves. Each time ends when
 * a new snapshot is fully answered.
 */
public final class Recovery {
  private final InvestedService service;
  private long lastWhole;

  public Recovery(InvestedService service) {
    this.service = service;
  }

  /** Returns false if the check against cold solves fails. */
  public boolean run() throws IOException {
    service.fillAndSettle();
    int books = service.progress.awaitIntake().size();
    restart();
    service.fillAndSettle();
    join(books);
    service.fillAndSettle();
    leave();
    return ColdCheck.run(service);
  }

  private void restart() throws IOException {
    long stop = System.currentTimeMillis();
    service.instances.stopNewest();
    long start = System.currentTimeMillis();
    ResultTable.line("stopped in", "%,d ms", start - stop);
    service.instances.restartFirst();
    answer("all answered after a restart, in a new JVM", start);
  }

  /**
   * The first instance keeps a large book until the second has a copy of it, so the rebalance is
   * timed from when it was last seen with all the books.
   */
  private void join(int books) throws IOException {
    long start = System.currentTimeMillis();
    lastWhole = start;
    service.instances.add();
    service.waiter.untilNone("instances without books", () -> areShared(books) ? 0 : 1);
    ResultTable.line("a second instance starts, and books move after", "%,d ms", lastWhole - start);
    answer("all answered after they move", lastWhole);
    ResultTable.line("books of each instance", "%s", service.progress.booksByInstance());
  }

  private boolean areShared(int books) {
    long now = System.currentTimeMillis();
    List<Integer> shares = service.progress.booksByInstance();
    if (shares.equals(List.of(books))) {
      lastWhole = now;
    }
    return shares.size() == 2 && shares.get(0) + shares.get(1) == books;
  }

  private void leave() {
    long start = System.currentTimeMillis();
    service.instances.stopNewest();
    answer("all answered after the second is told to stop", start);
  }

  private void answer(String name, long since) {
    service.snapshot();
    ResultTable.line(name, "%,d ms", System.currentTimeMillis() - since);
  }
}
