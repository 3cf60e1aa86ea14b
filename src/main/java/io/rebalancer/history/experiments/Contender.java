package io.rebalancer.history.experiments;

/** The ways to run one account that the experiment compares. */
enum Contender {
  /** The objective with its default weights. */
  OBJECTIVE("Objective"),
  /** The objective with a higher weight on fees and taxes. */
  PATIENT("Patient objective"),
  PAPER("Paper's model"),
  CALENDAR("Calendar"),
  BANDS("Bands");

  final String label;

  Contender(String label) {
    this.label = label;
  }
}
