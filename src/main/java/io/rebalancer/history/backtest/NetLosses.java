package io.rebalancer.history.backtest;

/** What a tax year's net loss is worth in a backtest. */
public enum NetLosses {
  /** It offsets the account's own later gains, and is worth nothing if there are none. */
  CARRY,
  /** It offsets gains of the same term outside the account, and the tax saved is paid in. */
  REFUND
}
