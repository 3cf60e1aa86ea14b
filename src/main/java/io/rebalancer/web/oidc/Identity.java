package io.rebalancer.web.oidc;

import com.nimbusds.jwt.JWTClaimsSet;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a valid token says of its user.
 *
 * @param name the subject, after the user's name if the token has one: {@code ada (f81d4fae)}. Only
 *     the subject is unique and never changes.
 * @param roles the texts of the roles claim, ours or not
 */
public record Identity(String name, List<String> roles, Instant expiry) {
  /** Leaves room for the subject in a record's header. */
  private static final int MAX_USERNAME = 128;

  static Identity of(JWTClaimsSet claims, String rolesClaim) {
    Object roles = find(claims.getClaims(), rolesClaim);
    return new Identity(
        name(claims),
        texts(roles instanceof List<?> list ? list.stream() : Stream.ofNullable(roles)).toList(),
        claims.getExpirationTime().toInstant());
  }

  private static String name(JWTClaimsSet claims) {
    String subject = claims.getSubject();
    return texts(Stream.of("preferred_username", "email").map(claims::getClaim))
        .findFirst()
        .filter(username -> !username.equals(subject))
        .map(username -> displayName(username) + " (" + subject + ")")
        .orElse(subject);
  }

  /**
   * Cuts a name to length, and turns its parentheses into brackets. Only the subject may stand in
   * parentheses, or a user could name themselves {@code ada (f81d4fae)} and pass for her.
   */
  private static String displayName(String username) {
    StringBuilder name = new StringBuilder();
    username.codePoints().limit(MAX_USERNAME).forEach(name::appendCodePoint);
    return name.toString().replace('(', '[').replace(')', ']');
  }

  /** The claim at a path, in which a dot may separate two names or belong to one. */
  private static @Nullable Object find(Map<?, ?> claims, String path) {
    Object found = claims.get(path);
    for (int dot = path.indexOf('.'); found == null && dot >= 0; dot = path.indexOf('.', dot + 1)) {
      if (claims.get(path.substring(0, dot)) instanceof Map<?, ?> nested) {
        found = find(nested, path.substring(dot + 1));
      }
    }
    return found;
  }

  private static Stream<String> texts(Stream<?> values) {
    return values
        .filter(String.class::isInstance)
        .map(String.class::cast)
        .filter(text -> !text.isBlank());
  }
}
