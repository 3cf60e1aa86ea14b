/** Compares the accounts in brokers' files with the ledger, before and after they are sent. */
@NullMarked
package io.rebalancer.web.imports;

import org.jspecify.annotations.NullMarked;
