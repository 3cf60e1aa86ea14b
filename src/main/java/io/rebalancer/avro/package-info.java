/** Avro to and from the JSON documents, and the client of a schema registry. */
@NullMarked
package io.rebalancer.avro;

import org.jspecify.annotations.NullMarked;
