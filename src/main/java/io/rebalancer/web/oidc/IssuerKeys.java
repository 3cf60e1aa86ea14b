package io.rebalancer.web.oidc;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKMatcher;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetUnavailableException;
import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.SecurityContext;
import io.micronaut.scheduling.annotation.Scheduled;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The issuer's public keys. They are read again every five minutes, and when a token names an
 * unknown one.
 */
@Singleton
final class IssuerKeys {
  private static final Logger LOG = LoggerFactory.getLogger(IssuerKeys.class);

  /** Anyone can send an unknown key's id, so the issuer is asked at most twice in this time. */
  private static final Duration RATE_LIMIT = Duration.ofSeconds(2);

  private static final Duration KEPT_IN_OUTAGE = Duration.ofHours(24);

  private final IssuerClient issuer;
  private final JWKSource<SecurityContext> cache;

  /** Why the last read failed, or null if it did not. */
  private volatile @Nullable IssuerUnavailableException outage;

  IssuerKeys(IssuerClient issuer) {
    this.issuer = issuer;
    cache =
        JWKSourceBuilder.create(new KeyDownload())
            .rateLimited(RATE_LIMIT.toMillis())
            .outageTolerant(KEPT_IN_OUTAGE.toMillis())
            .build();
  }

  /** The matching keys. It may block, or throw {@link IssuerUnavailableException}. */
  List<JWK> find(JWKSelector selector) {
    List<JWK> found = List.of();
    try {
      found = cache.get(selector, null);
    } catch (KeySourceException e) {
      if (outage == null && !(e instanceof RateLimitReachedException)) {
        throw new IssuerUnavailableException("its keys are slow to arrive");
      }
    }
    // In an outage, an unknown key may be a new one.
    IssuerUnavailableException failure = outage;
    if (found.isEmpty() && failure != null) {
      throw failure;
    }
    return found;
  }

  /** Keeps the keys fresh without traffic, and shows a wrong issuer in the log from the start. */
  @Scheduled(fixedDelay = "20s")
  void refresh() {
    try {
      find(new JWKSelector(new JWKMatcher.Builder().build()));
    } catch (IssuerUnavailableException e) {
      LOG.debug("The issuer's keys are still unknown.", e);
    }
  }

  @PreDestroy
  void close() throws IOException {
    ((Closeable) cache).close();
  }

  private final class KeyDownload implements JWKSetSource<SecurityContext> {
    @Override
    public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator refresh, long now, SecurityContext context)
        throws JWKSetUnavailableException {
      try {
        JWKSet keys = issuer.keys();
        if (outage != null) {
          LOG.info("The OIDC issuer is available again.");
        }
        outage = null;
        return keys;
      } catch (IssuerUnavailableException e) {
        if (outage == null) {
          LOG.warn("{} Its tokens work only if their key is known already.", e.getMessage());
        }
        outage = e;
        throw new JWKSetUnavailableException(e.getMessage(), e);
      }
    }

    @Override
    public void close() {}
  }
}
