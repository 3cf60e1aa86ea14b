/**
 * The HTTP routes: the API, its event stream, its specifications and the dashboard.
 *
 * <p>They require a {@link StreamsRuntime} bean, so a Micronaut application that only uses the
 * solver gets none of them.
 */
@Configuration
@Requires(beans = StreamsRuntime.class)
@NullMarked
package io.rebalancer.web;

import io.micronaut.context.annotation.Configuration;
import io.micronaut.context.annotation.Requires;
import io.rebalancer.stream.StreamsRuntime;
import org.jspecify.annotations.NullMarked;
