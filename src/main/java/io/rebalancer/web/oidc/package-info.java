/**
 * OpenID Connect: checks the issuer's JWTs, and signs the dashboard in. These beans exist only
 * where an issuer is set.
 */
@Configuration
@Requires(beans = OidcSettings.class)
@NullMarked
package io.rebalancer.web.oidc;

import io.micronaut.context.annotation.Configuration;
import io.micronaut.context.annotation.Requires;
import org.jspecify.annotations.NullMarked;
