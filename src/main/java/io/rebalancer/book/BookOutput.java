package io.rebalancer.book;

import io.rebalancer.book.decision.AllocationSink;
import io.rebalancer.book.investor.InvestorOutput;
import io.rebalancer.book.ledger.JournalListener;
import io.rebalancer.book.market.MarketListener;
import io.rebalancer.book.order.OrderSink;

/**
 * All the ports that a book writes to. Calls come on the thread that drives the book. Only {@link
 * #allocation} must be implemented.
 */
public interface BookOutput
    extends MarketListener, InvestorOutput, JournalListener, AllocationSink, OrderSink {}
