package io.rebalancer.book.event;

import java.util.List;

/** Makes the account as if another activity had never been. */
public record Cancellation(String activityId, String investorId, String cancels, long timestamp)
    implements Activity {

  public Cancellation {
    EventChecks.name("activityId", activityId);
    EventChecks.name("investorId", investorId);
    EventChecks.otherActivity("cancels", cancels, activityId);
  }

  @Override
  public ActivityType type() {
    return ActivityType.CANCEL;
  }

  @Override
  public List<String> symbols() {
    return List.of();
  }

  @Override
  public Cancellation withTimestamp(long time) {
    return new Cancellation(activityId, investorId, cancels, time);
  }
}
