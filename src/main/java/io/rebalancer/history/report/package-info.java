/** A study's tables and charts, written as text, CSV, JSON or one self-contained HTML page. */
@NullMarked
package io.rebalancer.history.report;

import org.jspecify.annotations.NullMarked;
