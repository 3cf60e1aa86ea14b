/** What every route shares: access control, limits on requests, and error responses. */
@NullMarked
package io.rebalancer.web.http;

import org.jspecify.annotations.NullMarked;
