package io.rebalancer.book.schedule;

import static java.util.Objects.requireNonNull;

import io.rebalancer.book.BookOutput;
import io.rebalancer.book.BookSettings;
import io.rebalancer.book.decision.AllocationPublisher;
import io.rebalancer.book.decision.DecisionState;
import io.rebalancer.book.decision.RebalanceDecision;
import io.rebalancer.book.decision.RebalancePolicy;
import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.solver.Effort;
import java.time.InstantSource;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Gives each investor who is due a quick answer, and leaves what is unproved to the refinery. */
public final class SolveScheduler {
  private final BookSettings settings;
  private final BiFunction<Problem, Effort, Allocation> solver;
  private final DueQueue agenda;
  private final BookOutput output;
  private final AllocationPublisher publisher;
  private final @Nullable BackgroundSolver refinery;
  private long solves;

  public SolveScheduler(
      BookSettings settings,
      BiFunction<Problem, Effort, Allocation> solver,
      DueQueue agenda,
      InstantSource clock,
      BookOutput output) {
    this.settings = settings;
    this.solver = solver;
    this.agenda = agenda;
    this.output = output;
    publisher = new AllocationPublisher(clock, output);
    refinery =
        settings.refiner() == null
            ? null
            : new BackgroundSolver(
                settings.refiner(), settings.nodeLimit(), solver, publisher, output);
  }

  public long solves() {
    return solves + (refinery == null ? 0 : refinery.solves());
  }

  /** Puts a restored investor where it was: due, waiting for a proof, or at rest. */
  public void resume(Investor investor) {
    if (!investor.isAnswered()) {
      agenda.add(investor, -1);
      return;
    }
    agenda.rest(investor);
    if (refinery != null && investor.answer.unfinished()) {
      refinery.add(investor, null, 0);
    }
  }

  /** To be called only while nobody is due. Returns false if there was nothing to do. */
  public boolean refine() {
    return refinery != null && refinery.step();
  }

  public void serve(DueQueue.Turn turn, long now) {
    Investor investor = turn.investor();
    boolean always =
        requireNonNull(investor.inForce).terms().policy().publish() == Policy.Publish.ALWAYS;
    PriceSnapshot sheet = investor.board().sheet();
    long situation = sheet == null ? -1 : sheet.situation();
    if (!always && stands(investor, situation)) {
      investor.answer = investor.answer.at(investor.board().revision());
    } else {
      answer(turn, always, now);
      investor.situation = situation;
    }
    agenda.rest(investor);
  }

  /** Whether only timestamps have changed since the last answer. */
  private static boolean stands(Investor investor, long situation) {
    return situation >= 0
        && situation == investor.situation
        && investor.answer.investorRevision() == investor.progress.revision()
        && investor.answer.heldUntil() == DecisionState.NO_PAUSE;
  }

  private void answer(DueQueue.Turn turn, boolean always, long now) {
    Investor investor = turn.investor();
    Subscription terms = requireNonNull(investor.inForce).terms();
    // A diagnosis can take longer than the time between ticks, so a tick alone does not end it.
    boolean diagnosing =
        refinery != null
            && !always
            && refinery.isDiagnosing(investor)
            && investor.answer.investorRevision() == investor.progress.revision();
    if (refinery != null && !diagnosing) {
      refinery.remove(investor);
    }
    double millis =
        refinery == null
            ? Double.POSITIVE_INFINITY
            : investor.quickTime.millis(investor.board(), agenda.size(), now);
    RebalanceDecision advice = advise(investor, now, millis);
    if (investor.quickTime.deservesMore(advice.solved(), millis)) {
      millis = SolveTimeBudget.AMPLE_MILLIS;
      advice = advise(investor, now, millis);
    }
    Allocation solved = advice.solved();
    boolean unfinished = false;
    if (solved != null) {
      solves++;
      unfinished = refinery != null && refinery.couldImprove(solved, terms, millis);
      investor.quickTime.searched(solved, unfinished, investor.board(), now);
    }
    boolean publish = always;
    if (!always
        && advice.allocation().status() == Status.INFEASIBLE
        && publisher.repeats(investor, advice)) {
      // The diagnosis that consumers have stands, unless it was a hasty one.
      boolean hasty = investor.answer.unfinished();
      publish = hasty && !unfinished;
      unfinished &= hasty;
      diagnosing &= unfinished;
    } else {
      diagnosing = false;
    }
    publisher.answer(
        investor, advice, investor.board().sheet(), publish, unfinished, turn.dueSince());
    if (refinery != null && !diagnosing) {
      refinery.remove(investor);
      if (unfinished) {
        refinery.add(investor, solved, millis);
      }
    }
  }

  private RebalanceDecision advise(Investor investor, long now, double millis) {
    Effort effort = new Effort(millis, settings.nodeLimit());
    try {
      return RebalancePolicy.advise(investor, now, problem -> solver.apply(problem, effort));
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError | AssertionError fault) {
      output.failed(investor.id, fault);
      return RebalanceDecision.without(
          requireNonNull(investor.inForce).terms(),
          Status.UNKNOWN,
          "The search failed, and the cause is in the log. It is tried again at the next change.");
    }
  }

  public boolean refining() {
    return refinery != null && refinery.isRunning();
  }

  public void close() {
    if (refinery != null) {
      refinery.cancel();
    }
  }
}
