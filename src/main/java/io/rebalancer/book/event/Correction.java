package io.rebalancer.book.event;

import java.util.List;

/**
 * An activity of any type that counts in the place of another.
 *
 * @param dated whether it has a time of its own. If not, it takes that of the one that it replaces,
 *     and its timestamp only tells which of two corrections is the newer.
 */
public record Correction(Activity activity, String replaces, boolean dated) implements Activity {
  public Correction {
    if (activity instanceof Correction) {
      throw new IllegalArgumentException("A correction replaces one activity only.");
    }
    EventChecks.otherActivity("replaces", replaces, activity.activityId());
  }

  @Override
  public ActivityType type() {
    return activity.type();
  }

  @Override
  public String activityId() {
    return activity.activityId();
  }

  @Override
  public String investorId() {
    return activity.investorId();
  }

  @Override
  public long timestamp() {
    return activity.timestamp();
  }

  @Override
  public List<String> symbols() {
    return activity.symbols();
  }

  @Override
  public Correction withTimestamp(long time) {
    return new Correction(activity.withTimestamp(time), replaces, dated);
  }
}
