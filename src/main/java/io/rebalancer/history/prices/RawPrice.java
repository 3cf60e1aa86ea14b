package io.rebalancer.history.prices;

/**
 * One price as a file gives it.
 *
 * @param series the exchange's code for the kind of security, such as EQ; empty for none
 * @param price NaN where the cell is not a number
 */
record RawPrice(String symbol, String series, PriceTime priceTime, String cell, double price) {}
