/** The command line: a class for each command. */
@NullMarked
package io.rebalancer.cli;

import org.jspecify.annotations.NullMarked;
