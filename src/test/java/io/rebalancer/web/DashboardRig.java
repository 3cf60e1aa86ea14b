package io.rebalancer.web;

import io.rebalancer.cli.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** The one browser, OIDC issuer and service that all the dashboard's tests share. */
final class DashboardRig implements AutoCloseable {
  static final String TOKEN = "open-sesame";

  /** Otherwise the tests would spend most of their time waiting for a page's next refresh. */
  private static final String POLL_SOONER =
      """
      const later = setTimeout;
      window.setTimeout = (run, millis) => later(run, millis >= 1000 ? millis / 4 : millis);""";

  final Path directory = temporaryDirectory();
  final Browser browser = new Browser(directory);
  final Issuer issuer = new Issuer();
  Service service;
  Api api;

  /** Apart from the constructor, so that the browser is closed even if the service fails. */
  void start() {
    browser.driver.executeCdpCommand(
        "Page.addScriptToEvaluateOnNewDocument", Map.of("source", POLL_SOONER));
    issuer.start();
    service =
        Samples.start(
            directory.resolve("data"),
            Map.of(
                "api.token",
                TOKEN,
                "api.oidc.issuer",
                issuer.url(),
                "api.oidc.audience",
                Issuer.AUDIENCE));
    api = new Api(service.url(), "Authorization", "Bearer " + TOKEN);
    Samples.openMarket(api);
    Samples.openFunds(api);
  }

  private static Path temporaryDirectory() {
    try {
      return Files.createTempDirectory("dashboard");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    browser.close();
    if (service != null) {
      service.close();
    }
    issuer.close();
    Utils.delete(directory.toFile());
  }
}
