package io.rebalancer.book;

import io.rebalancer.model.Allocation;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers the answers, and lets out those that the investor's policy asks for. */
final class Publisher {
  private final InstantSource clock;
  private final BookOutput output;

  Publisher(InstantSource clock, BookOutput output) {
    this.clock = clock;
    this.output = output;
  }

  /** Whether {@code ON_CHANGE} takes the advice for the one that was last published. */
  boolean repeats(Investor investor, Advice advice) {
    return Fingerprint.of(advice.allocation(), advice.warned(), investor.progress)
        == investor.answer.fingerprint();
  }

  /**
   * Makes advice the investor's answer. An answer that stands is not stored: after a crash the
   * investor is then due, and is found to have the same answer again.
   *
   * @param sheet the prices that it answers
   * @param always whether to publish it even if it is the same as the last
   */
  void answer(
      Investor investor,
      Advice advice,
      @Nullable PriceSheet sheet,
      boolean always,
      boolean unfinished,
      long dueSince) {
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

      Instant asOf = sheet == null ? null : sheet.quotes().asOf();
      Allocation.Stamp stamp =
          new Allocation.Stamp(
              answer.sequence(), asOf, progress.accountVersion(), progress.lastActivityId());
      output.store(answer.key(), answer);
      output.allocation(allocation.stamped(stamp, warnings(advice, sheet)), dueSince);
    }
  }

  /** The clock's warning is not in the fingerprint, or each night would publish every account. */
  private List<String> warnings(Advice advice, @Nullable PriceSheet sheet) {
    String byClock =
        sheet == null ? null : sheet.quotes().clockWarning(sheet.market().guards(), clock.millis());
    return Stream.of(
            advice.warnings().stream(),
            advice.allocation().warnings().stream(),
            Stream.ofNullable(byClock))
        .flatMap(each -> each)
        .toList();
  }
}
