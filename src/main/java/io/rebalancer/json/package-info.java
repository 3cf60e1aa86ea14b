/** Reads and writes the JSON documents, and words what is wrong with a bad one. */
@NullMarked
package io.rebalancer.json;

import org.jspecify.annotations.NullMarked;
