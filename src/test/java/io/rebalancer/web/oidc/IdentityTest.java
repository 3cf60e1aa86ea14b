package io.rebalancer.web.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import java.text.ParseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          roles                            | "roles": ["a", 7, null, "b"]                        | [a, b]
          roles                            | "roles": "not admin"                                | [not admin]
          roles                            | "roles": {"admin": true}                            | []
          roles                            | "groups": ["admin"]                                 | []
          realm_access.roles               | "realm_access": {"roles": ["a"]}                    | [a]
          realm_access.roles               | "realm_access": "a"                                 | []
          https://example.com/roles        | "https://example.com/roles": ["a"]                  | [a]
          resource_access.desk.web.roles   | "resource_access": {"desk.web": {"roles": ["a"]}}   | [a]
          """)
  void shouldFindTheRolesClaim(String setting, String claims, String roles) throws ParseException {
    assertThat(identity(claims, setting).roles()).hasToString(roles);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "name": "Ada"                                           | u-1
          "preferred_username": "ada", "email": "ada@example.com" | ada (u-1)
          "preferred_username": 7, "email": "ada@example.com"     | ada@example.com (u-1)
          "preferred_username": "u-1"                             | u-1
          "preferred_username": "bob (u-2)"                       | bob [u-2] (u-1)
          """)
  void shouldNameTheUserWithTheSubject(String claims, String name) throws ParseException {
    assertThat(identity(claims, "roles").name()).isEqualTo(name);
  }

  @Test
  void shouldCutALongNameAndKeepTheSubject() throws ParseException {
    assertThat(identity("\"email\": \"" + "a".repeat(999) + "\"", "roles").name())
        .isEqualTo("a".repeat(128) + " (u-1)");
  }

  private static Identity identity(String claims, String rolesClaim) throws ParseException {
    return Identity.of(
        JWTClaimsSet.parse("{\"sub\": \"u-1\", \"exp\": 1, " + claims + "}"), rolesClaim);
  }
}
