package io.rebalancer.book.event;

/** Something that happened to an account. */
public sealed interface Activity extends Event permits Fill, CashMovement {
  /** Its name among this investor's activity. A repeated one counts once. */
  String activityId();

  @Override
  String investorId();

  long timestamp();
}
