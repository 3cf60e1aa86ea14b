/** What every route shares: who may call, how much they may send, and how errors read. */
@NullMarked
package io.rebalancer.web.http;

import org.jspecify.annotations.NullMarked;
