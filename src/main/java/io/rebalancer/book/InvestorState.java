package io.rebalancer.book;

import java.util.List;

/**
 * What a book keeps of an investor, other than activity and the last answer. It outlives an
 * unsubscribe, so that no older subscription returns and no account version is used again.
 *
 * @param arrivals how many subscriptions and activities have been numbered
 * @param forgottenUpTo the date of the newest activity that is in the account but not remembered
 */
public record InvestorState(
    String investorId,
    List<Submission> submissions,
    long arrivals,
    long unsubscribedAt,
    long forgottenUpTo,
    Progress progress)
    implements Stored {

  @Override
  public String key() {
    return "i/" + investorId;
  }
}
