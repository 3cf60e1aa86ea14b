package io.rebalancer.web;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

/**
 * All the tests in a real browser. They are one class because Surefire deals classes out among its
 * JVMs, each of which would otherwise start a service and a browser, and keep them to its end.
 */
class DashboardTest {
  private static DashboardRig rig;

  @BeforeAll
  static void start() {
    rig = new DashboardRig();
    rig.start();
    DashboardCase.use(rig);
  }

  @AfterAll
  static void stop() throws IOException {
    if (rig != null) {
      rig.close();
    }
  }

  @Nested
  class FrameTests extends FrameCases {}

  @Nested
  class AccountPageTests extends AccountPageCases {}

  @Nested
  class WhatIfPageTests extends WhatIfPageCases {}

  @Nested
  class ListPagesTests extends ListPagesCases {}

  @Nested
  class OrdersPageTests extends OrdersPageCases {}

  @Nested
  class ModelsPageTests extends ModelsPageCases {}

  @Nested
  class ImportPageTests extends ImportPageCases {}

  @Nested
  class OnboardingTests extends OnboardingCases {}

  @Nested
  class SignInTests extends SignInCases {}
}
