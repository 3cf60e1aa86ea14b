package io.rebalancer.process.trial;

import static io.rebalancer.process.trial.Fault.Kind.FREEZE;
import static io.rebalancer.process.trial.Fault.Kind.KILL;
import static io.rebalancer.process.trial.Fault.Victim.DATABASE;
import static io.rebalancer.process.trial.Fault.Victim.INSTANCE_1;
import static io.rebalancer.process.trial.Fault.Victim.INSTANCE_2;
import static io.rebalancer.process.trial.Fault.Victim.KAFKA;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The fault trial, with a few cheap faults. {@code FaultBenchmark} runs it at full size. */
class FaultTrialIT {
  /** The defaults. Shorter ones would expire on a busy machine without any fault. */
  private static final TrialPlan.Timeouts TIMEOUTS = new TrialPlan.Timeouts(6_000, 10_000);

  /** After a failure it is kept, with the log of every process. */
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void shouldSendAndRecordEachOrderOnceThroughKillsAndFreezes() throws Exception {
    List<List<Fault>> rounds =
        List.of(
            List.of(new Fault(DATABASE, KILL, 0, 0), new Fault(KAFKA, FREEZE, 300, 1_000)),
            List.of(new Fault(INSTANCE_1, KILL, 0, 0), new Fault(DATABASE, FREEZE, 0, 1_000)),
            List.of(new Fault(INSTANCE_2, FREEZE, 0, TIMEOUTS.sessionMillis() + 1_000)));

    FaultTrial.run(folder, new TrialPlan(40, rounds, TIMEOUTS, Integer.MAX_VALUE, 1));
  }
}
