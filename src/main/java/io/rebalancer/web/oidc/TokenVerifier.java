package io.rebalancer.web.oidc;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import jakarta.inject.Singleton;
import java.text.ParseException;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/** Checks a JWT's signature, issuer, audience and times. */
@Singleton
public final class TokenVerifier {
  /** The issuer's clock may be this far ahead of ours. An expiry gets no such grace. */
  private static final int CLOCK_SKEW_SECONDS = 10;

  private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
  private final String rolesClaim;

  TokenVerifier(OidcSettings settings, IssuerKeys keys) {
    rolesClaim = settings.rolesClaim;
    Set<JWSAlgorithm> asymmetric = new HashSet<>(JWSAlgorithm.Family.RSA);
    asymmetric.addAll(Set.of(JWSAlgorithm.ES256, JWSAlgorithm.ES384, JWSAlgorithm.ES512));
    processor.setJWSKeySelector(
        new JWSVerificationKeySelector<>(asymmetric, (selector, context) -> keys.find(selector)));
    processor.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT,
            new JOSEObjectType("at+jwt"),
            new JOSEObjectType("application/at+jwt"),
            null));
    DefaultJWTClaimsVerifier<SecurityContext> claims =
        new DefaultJWTClaimsVerifier<>(
            settings.audience, new JWTClaimsSet.Builder().issuer(settings.issuer).build(), null);
    claims.setMaxClockSkew(CLOCK_SKEW_SECONDS);
    processor.setJWTClaimsSetVerifier(claims);
  }

  /**
   * Returns the token's user. It may block while it reads the issuer's keys.
   *
   * @throws TokenRefusedException if the token is not valid
   * @throws IssuerUnavailableException if that cannot be told
   */
  public Identity verify(String token) {
    JWTClaimsSet claims;
    try {
      claims = processor.process(parse(token), null);
    } catch (BadJOSEException | JOSEException e) {
      throw new TokenRefusedException(String.valueOf(e.getMessage()));
    }
    if (claims.getSubject() == null || claims.getSubject().isBlank()) {
      throw new TokenRefusedException("it has no sub claim");
    }
    if (claims.getExpirationTime() == null) {
      throw new TokenRefusedException("it has no exp claim");
    }
    Identity identity = Identity.of(claims, rolesClaim);
    if (!Instant.now().isBefore(identity.expiry())) {
      throw new TokenRefusedException("it has expired");
    }
    return identity;
  }

  private static SignedJWT parse(String token) {
    try {
      return SignedJWT.parse(token);
    } catch (ParseException | RuntimeException e) {
      // The parser throws unchecked exceptions too, as for a header that is JSON's null.
      throw new TokenRefusedException("it is not a signed JWT");
    }
  }
}
