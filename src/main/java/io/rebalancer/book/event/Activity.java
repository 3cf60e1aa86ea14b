package io.rebalancer.book.event;

import java.util.List;

/** A transaction in an investor's account, such as a fill or a deposit. */
public sealed interface Activity extends Event
    permits Fill,
        CashMovement,
        Dividend,
        Transfer,
        Exchange,
        SpinOff,
        ReturnOfCapital,
        Cancellation,
        Correction {
  ActivityType type();

  /** Unique for one investor. An activity that is sent twice counts once. */
  String activityId();

  @Override
  String investorId();

  long timestamp();

  /** The symbols whose holdings it changes. */
  List<String> symbols();

  Activity withTimestamp(long timestamp);
}
