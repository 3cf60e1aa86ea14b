package io.rebalancer.web.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.http.HttpMethod;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteRolesTest {
  @ParameterizedTest
  @CsvSource({"GET, /api/v1/new", "HEAD, /api/v1/new", "GET, /new", "POST, /health"})
  void shouldNeedAdminForARouteThatIsNotListed(HttpMethod method, String template) {
    assertThat(RouteRoles.neededFor(method, template)).isEqualTo(Role.ADMIN);
  }
}
