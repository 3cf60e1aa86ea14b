package io.rebalancer.cli;

import io.micronaut.context.ApplicationContext;
import io.micronaut.core.reflect.ReflectionUtils;
import io.micronaut.web.router.Router;
import java.util.List;

/** The routes that a running service's router has. */
public final class ServiceRoutes {
  private ServiceRoutes() {}

  /** Each in the form "GET /markets/{id}". */
  public static List<String> of(Service service) {
    return context(service)
        .getBean(Router.class)
        .uriRoutes()
        .map(route -> route.getHttpMethod() + " " + route.getUriMatchTemplate())
        .map(route -> route.replace(":[^/]+", ""))
        .distinct()
        .sorted()
        .toList();
  }

  private static ApplicationContext context(Service service) {
    return (ApplicationContext) ReflectionUtils.getField(Service.class, "context", service);
  }
}
