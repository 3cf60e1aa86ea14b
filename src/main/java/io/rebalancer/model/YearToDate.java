package io.rebalancer.model;

/** The money that an account has used of its {@linkplain Limits#perYear yearly budgets}. */
public record YearToDate(double fees, double taxes, double turnover) {
  public static final YearToDate ZERO = new YearToDate(0, 0, 0);

  public YearToDate {
    Checks.nonNegative("fees", fees);
    Checks.nonNegative("taxes", taxes);
    Checks.nonNegative("turnover", turnover);
  }
}
