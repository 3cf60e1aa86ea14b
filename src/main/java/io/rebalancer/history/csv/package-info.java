/** Reads tables as people and spreadsheets save them: encodings, separators, numbers and dates. */
@NullMarked
package io.rebalancer.history.csv;

import org.jspecify.annotations.NullMarked;
