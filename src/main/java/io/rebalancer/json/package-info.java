/** Reads and writes the JSON documents, with errors that name the invalid field. */
@NullMarked
package io.rebalancer.json;

import org.jspecify.annotations.NullMarked;
