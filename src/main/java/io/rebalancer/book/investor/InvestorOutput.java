package io.rebalancer.book.investor;

import io.rebalancer.book.event.RejectionSink;
import io.rebalancer.book.ledger.GainsSink;
import io.rebalancer.book.state.StateSink;

/** The ports that this package writes to. */
public interface InvestorOutput
    extends StateSink,
        RejectionSink,
        AccountSink,
        GainsSink,
        TermsListener,
        ModelListener,
        FailureSink {}
