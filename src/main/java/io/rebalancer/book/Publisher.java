package io.rebalancer.book;

import io.rebalancer.model.Allocation;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Numbers the answers, and lets out those that the investor's policy asks for. */
final class Publisher {
  private final BookOutput output;

  Publisher(BookOutput output) {
    this.output = output;
  }

  /**
   * Makes advice the investor's answer. An answer that stands is not stored: after a crash the
   * investor is then due, and is found to have the same answer again.
   *
   * @param always whether to publish it even if it is the same as the last
   * @return whether it was published
   */
  boolean answer(
      Investor investor, Advice advice, boolean always, boolean unfinished, long dueSince) {
    Answer before = investor.answer;
    Progress progress = investor.progress;
    Allocation allocation = advice.allocation();
    long fingerprint = Fingerprint.of(allocation, advice.warned(), progress);
    boolean publish = always || fingerprint != before.fingerprint();
    Shares optimum = before.optimum();
    Goal goal = before.goal();
    Allocation solved = advice.solved();
    if (solved != null && solved.status().isSolved()) {
      optimum = Shares.of(solved.positions());
      goal = allocation.status().isSolved() ? Goal.set(goal, investor, optimum) : goal;
    }
    Answer answer =
        new Answer(
            investor.id,
            before.sequence() + (publish ? 1 : 0),
            fingerprint,
            progress.revision(),
            investor.board().revision(),
            advice.heldUntil(),
            unfinished,
            optimum,
            goal);
    investor.answer = answer;
    if (publish) {
      PriceSheet sheet = investor.board().sheet();
      Instant asOf = sheet == null ? null : sheet.quotes().asOf();
      Allocation.Stamp stamp =
          new Allocation.Stamp(
              answer.sequence(), asOf, progress.accountVersion(), progress.lastActivityId());
      output.store(answer.key(), answer);
      output.allocation(allocation.stamped(stamp, warnings(advice)), dueSince);
    }
    return publish;
  }

  private static List<String> warnings(Advice advice) {
    List<String> own = advice.allocation().warnings();
    return own.isEmpty()
        ? advice.warnings()
        : Stream.concat(advice.warnings().stream(), own.stream()).toList();
  }
}
