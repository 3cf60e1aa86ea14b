package io.rebalancer.model;

/** The order in which a holding's tax lots are sold. Ties go to the oldest. */
public enum Relief {
  /** Oldest first. */
  FIFO,
  /** Newest first. Of lots with one date, the last listed is the newest. */
  LIFO,
  /** Highest cost basis first. */
  HIFO,
  /** Least tax a share first. */
  LEAST_TAX,
  /** Oldest first, all at the holding's mean basis. */
  AVERAGE
}
