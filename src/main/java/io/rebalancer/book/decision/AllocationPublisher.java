package io.rebalancer.book.decision;

import io.rebalancer.book.investor.Investor;
import io.rebalancer.book.investor.InvestorVersions;
import io.rebalancer.book.market.PriceSnapshot;
import io.rebalancer.book.state.StateSink;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Status;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers and publishes the decisions that the investor's publish policy asks for. */
public final class AllocationPublisher {
  /** The stored fingerprint of the allocation that reports a damaged account. */
  private static final long DAMAGED = -1;

  /**
   * What a decision left.
   *
   * @param allocation as it was published, or null if it was not
   */
  public record Publication(DecisionState state, @Nullable Allocation allocation) {}

  private final InstantSource clock;
  private final StateSink store;
  private final AllocationSink allocations;

  public AllocationPublisher(InstantSource clock, StateSink store, AllocationSink allocations) {
    this.clock = clock;
    this.store = store;
    this.allocations = allocations;
  }

  /**
   * Publishes a decision if it differs from the last one. An unpublished decision is not stored:
   * after a restart it is made again.
   *
   * @param prices those of the decision, which after a background solve may not be the input's
   * @param force whether to publish it even if it is the same as the last
   */
  public Publication publish(
      DecisionInput input,
      RebalanceDecision decision,
      @Nullable PriceSnapshot prices,
      boolean force,
      boolean improvable,
      long dueSince) {
    DecisionState last = input.last();
    InvestorVersions versions = input.versions();
    Allocation allocation = decision.allocation();
    long fingerprint = decision.fingerprint(input);
    boolean publish = force || fingerprint != last.fingerprint();
    ShareCounts optimum = last.optimum();
    RebalanceTarget target = last.target();
    Allocation solved = decision.solved();
    if (solved != null && solved.status().isSolved()) {
      optimum = ShareCounts.of(solved.positions());
      target = allocation.status().isSolved() ? RebalanceTarget.after(input, optimum) : target;
    }
    DecisionState state =
        new DecisionState(
            last.investorId(),
            last.sequence() + (publish ? 1 : 0),
            fingerprint,
            versions.revision(),
            input.marketRevision(),
            decision.heldUntil(),
            improvable,
            optimum,
            target);
    if (!publish) {
      return new Publication(state, null);
    }
    Instant asOf = prices == null ? null : prices.quotes().asOf();
    Allocation stamped =
        allocation.stamped(stamp(state, asOf, versions), warnings(input, decision, prices));
    store.store(state);
    allocations.allocation(stamped, dueSince);
    return new Publication(state, stamped);
  }

  /** Returns and stores a state that calls for a new allocation, also after a restart. */
  public DecisionState outdate(DecisionState last) {
    DecisionState state = last.asOutdated();
    store.store(state);
    return state;
  }

  /**
   * Publishes {@code UNKNOWN}, once, for an investor whose stored account cannot be read. The last
   * allocation must be withdrawn: no fill can be booked, so its trades would stay open for ever.
   */
  public DecisionState publishDamaged(Investor investor, DecisionState last, String reason) {
    if (last.fingerprint() == DAMAGED) {
      return last;
    }
    DecisionState state =
        new DecisionState(
            investor.id(),
            last.sequence() + 1,
            DAMAGED,
            -1,
            -1,
            DecisionState.NOT_HELD,
            false,
            null,
            null);
    store.store(state);
    String marketId = Objects.requireNonNullElse(investor.marketId(), "?");
    allocations.allocation(
        unknown(investor.id(), marketId, reason)
            .stamped(stamp(state, null, investor.versions()), List.of()),
        -1);
    return state;
  }

  /** An {@code UNKNOWN} allocation, for where {@link Allocation#empty} lacks its subscription. */
  public static Allocation unknown(String investorId, String marketId, String reason) {
    return new Allocation(
        investorId,
        marketId,
        Status.UNKNOWN,
        null,
        null,
        List.of(),
        List.of(),
        null,
        List.of(),
        null,
        new Diagnosis(reason),
        List.of());
  }

  private static Allocation.Stamp stamp(
      DecisionState state, @Nullable Instant asOf, InvestorVersions versions) {
    return new Allocation.Stamp(
        state.sequence(), asOf, versions.accountVersion(), versions.lastActivityId());
  }

  /**
   * The warning about old prices is added here, outside the fingerprint. Otherwise every account
   * would be published again each night.
   */
  private List<String> warnings(
      DecisionInput input, RebalanceDecision decision, @Nullable PriceSnapshot prices) {
    String clockWarning =
        prices == null
            ? null
            : prices.quotes().clockWarning(prices.market().guards(), clock.millis());
    return Stream.of(
            decision.warnings().stream(),
            decision.allocation().warnings().stream(),
            input.accountWarnings().stream(),
            Stream.ofNullable(clockWarning))
        .flatMap(each -> each)
        .distinct()
        .toList();
  }
}
