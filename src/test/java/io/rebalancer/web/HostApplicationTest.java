package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.context.ApplicationContext;
import org.junit.jupiter.api.Test;

/** Someone else's Micronaut application, with this library on its class path. */
class HostApplicationTest {

  @Test
  void shouldGetNoneOfOurBeansWhenItHasNoStreamsRuntime() {
    try (ApplicationContext context = ApplicationContext.run()) {
      assertThat(context.getAllBeanDefinitions())
          .extracting(definition -> definition.getClass().getName())
          .isNotEmpty()
          .noneMatch(name -> name.startsWith("io.rebalancer."));
    }
  }
}
