package io.rebalancer.model;

/**
 * The money that an account has used of its {@linkplain Limits#perYear yearly budgets}.
 *
 * @param realisedGain net of losses, and so possibly negative
 */
public record YearToDate(double fees, double taxes, double turnover, double realisedGain) {
  public static final YearToDate ZERO = new YearToDate(0, 0, 0);

  public YearToDate {
    Checks.nonNegative("fees", fees);
    Checks.nonNegative("taxes", taxes);
    Checks.nonNegative("turnover", turnover);
    Checks.finite("realisedGain", realisedGain);
  }

  /** The totals of a year with no realised gain. */
  public YearToDate(double fees, double taxes, double turnover) {
    this(fees, taxes, turnover, 0);
  }
}
