package io.rebalancer.web.desk;

/** Why an account needs a person, the most serious first. The names are part of the API. */
public enum AttentionReason {
  OVERDRAWN,
  NO_ANSWER,
  RULES_CONFLICT,
  ORDERS_OVERDUE,
  ORDERS_UNFILLED,
  ORDERS_WITHHELD,
  MARKET_MISSING,
  MODEL_MISSING,
  MODEL_MISFIT,
  TERMS_MISFIT,
  UNLISTED_HOLDING,
  PRICE_MISSING,
  MARKET_HALTED,
  PRICE_UNTRUSTED,
  MARKET_PAUSED,
  PRICE_TOO_OLD,
  APPROVAL_EXPIRED,
  BUDGET_USED
}
