package io.rebalancer.book.decision;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers the answers, and lets out those that the investor's policy asks for. */
public final class AllocationPublisher {
  private final InstantSource clock;
  private final BookOutput output;

  public AllocationPublisher(InstantSource clock, BookOutput output) {
    this.clock = clock;
    this.output = output;
  }

  /** Whether {@code ON_CHANGE} takes the advice for the one that was last published. */
  public boolean repeats(Investor investor, RebalanceDecision advice) {
    return AllocationFingerprint.of(advice.allocation(), advice.warned(), investor.progress)
        == investor.answer.fingerprint();
  }

  /**
   * Makes advice the investor's answer. An answer that stands is not stored: after a crash the
   * investor is then due, and is found to have the same answer again.
   *
   * @param sheet the prices that it answers
   * @param always whether to publish it even if it is the same as the last
   */
  public void answer(
      Investor investor,
      RebalanceDecision advice,
      @Nullable PriceSnapshot sheet,
      boolean always,
      boolean unfinished,
      long dueSince) {
    DecisionState before = investor.answer;
    InvestorVersions progress = investor.progress;
    Allocation allocation = advice.allocation();
    long fingerprint = AllocationFingerprint.of(allocation, advice.warned(), progress);
    boolean publish = always || fingerprint != before.fingerprint();
    ShareCounts optimum = before.optimum();
    RebalanceTarget goal = before.goal();
    Allocation solved = advice.solved();
    if (solved != null && solved.status().isSolved()) {
      optimum = ShareCounts.of(solved.positions());
      goal = allocation.status().isSolved() ? RebalanceTarget.set(goal, investor, optimum) : goal;
    }
    DecisionState answer =
        new DecisionState(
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
  private List<String> warnings(RebalanceDecision advice, @Nullable PriceSnapshot sheet) {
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
