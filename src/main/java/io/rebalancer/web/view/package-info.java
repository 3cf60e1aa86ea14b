/** The state of the whole cluster, which each instance reads back from the topics. */
@NullMarked
package io.rebalancer.web.view;

import org.jspecify.annotations.NullMarked;
