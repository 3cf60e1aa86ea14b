package io.rebalancer.web.desk;

/** Where an account's trading stands, from the most active to the least. See desk.yaml. */
public enum TradingStage {
  TO_APPROVE,
  ORDERS_OPEN,
  TRADES_PROPOSED,
  NO_TRADE_NEEDED,
  HOLDING,
  WAITING,
  BLOCKED
}
