package io.rebalancer.process.trial;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** Work that is due later, for the one thread that asks for it. */
final class Agenda {
  private record Task(long due, Runnable work) {}

  private final Queue<Task> tasks = new PriorityQueue<>(Comparator.comparingLong(Task::due));

  void after(long millis, Runnable work) {
    tasks.add(new Task(System.currentTimeMillis() + millis, work));
  }

  void runDue() {
    long now = System.currentTimeMillis();
    while (!tasks.isEmpty() && tasks.peek().due() <= now) {
      tasks.remove().work().run();
    }
  }

  boolean isEmpty() {
    return tasks.isEmpty();
  }
}
