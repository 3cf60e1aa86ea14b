package io.rebalancer.process.trial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A process is killed or frozen, and comes back.
 *
 * @param delayMillis from the start of its round. The faults of a round overlap.
 * @param millis until the restart or the thaw
 */
public record Fault(Victim victim, Kind kind, int delayMillis, int millis) {
  public enum Victim {
    INSTANCE_1,
    INSTANCE_2,
    KAFKA,
    DATABASE
  }

  public enum Kind {
    KILL,
    FREEZE
  }

  /** Rounds of one to four faults, each of another process. */
  public static List<List<Fault>> randomRounds(int faults, int longestFreezeMillis, long seed) {
    Random random = new Random(seed);
    List<Victim> victims = new ArrayList<>(List.of(Victim.values()));
    List<List<Fault>> rounds = new ArrayList<>();
    for (int left = faults; left > 0; ) {
      Collections.shuffle(victims, random);
      int size = Math.min(left, random.nextInt(1, victims.size() + 1));
      rounds.add(
          victims.stream()
              .limit(size)
              .map(victim -> of(victim, longestFreezeMillis, random))
              .toList());
      left -= size;
    }
    return rounds;
  }

  private static Fault of(Victim victim, int longestFreezeMillis, Random random) {
    int delay = random.nextInt(2_000);
    return random.nextBoolean()
        ? new Fault(victim, Kind.KILL, delay, random.nextInt(1_000))
        : new Fault(victim, Kind.FREEZE, delay, random.nextInt(300, longestFreezeMillis));
  }

  @Override
  public String toString() {
    return kind + " " + victim + " for " + millis + " ms";
  }
}
