package io.rebalancer.web.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.stream.Settings;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * How instances admit each other. An instance's key is an HMAC of the API token and of the nonce
 * that it announces, so a caller needs both the token and the instances topic. The token itself is
 * never sent, and a key is worthless to any other server that may be at the announced address.
 */
@Singleton
final class PeerKeys {
  static final String HEADER = "Rebalancer-Peer-Key";
  private static final String ALGORITHM = "HmacSHA256";

  private final String nonce = UUID.randomUUID().toString();
  private final byte[] token;

  PeerKeys(Settings settings) {
    token = settings.text("api.token").strip().getBytes(UTF_8);
  }

  String nonce() {
    return nonce;
  }

  /** The key of the instance that announces this nonce. */
  String keyFor(String peerNonce) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(peerNonce.getBytes(UTF_8), ALGORITHM));
      return HexFormat.of().formatHex(mac.doFinal(token));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JVM has " + ALGORITHM, e);
    }
  }

  boolean isOwnKey(@Nullable String given) {
    return given != null
        && MessageDigest.isEqual(given.getBytes(UTF_8), keyFor(nonce).getBytes(UTF_8));
  }
}
