package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The system's Chromium, headless. Where there is none, the test that asks for it is skipped. */
final class Browser implements AutoCloseable {
  /**
   * Selenium warns that it lacks bindings for this Chromium's DevTools, which the tests do not use.
   */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  final ChromeDriver driver;

  Browser(Path downloads) {
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(Shared.program("chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        // A spinner is redrawn in software, and a spare process is started for each page.
        "--force-prefers-reduced-motion",
        "--disable-features=SpareRendererForSitePerProcess,BackForwardCache",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Shared.program("chromedriver").toFile())
                .build(),
            options);
  }

  void open(URI service, String fragment) {
    driver.get("about:blank");
    driver.get(service + "/#/" + fragment);
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  WebElement find(String css) {
    return Api.patiently()
        .alias(css)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(() -> driver.findElement(By.cssSelector(css)), WebElement::isDisplayed);
  }

  /** The text of each match, read at one moment. */
  List<String> texts(String css) {
    Object texts =
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.innerText)", css);
    return ((List<?>) texts).stream().map(String::valueOf).toList();
  }

  void awaitText(String css, String... parts) {
    Api.patiently()
        .untilAsserted(() -> assertThat(String.join("\n", texts(css))).as(css).contains(parts));
  }

  WebElement button(String name) {
    By named = By.xpath("//button[starts-with(normalize-space(), '" + name + "')]");
    return Api.patiently()
        .alias(name)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(
            () -> driver.findElement(named),
            button -> button.isEnabled() && button.getDomAttribute("aria-disabled") == null);
  }

  /** Replaces a field's text, and presses Enter. */
  void enter(String field, String text) {
    find("input[name='" + field + "']").sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER);
  }

  /** Clicks in the middle of the window, where no sticky bar can be in the way. */
  void click(WebElement element) {
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
  }

  /** Picks an option of a list by typing its text, once the list has it. */
  void choose(String field, String text) {
    awaitText("select[name='" + field + "'] option", text);
    find("select[name='" + field + "']").sendKeys(text);
  }

  /** The accessible name of what has the keyboard's focus. */
  String focused() {
    return driver.switchTo().activeElement().getAccessibleName();
  }

  /** Chooses a file in a file input, which may be hidden behind its label. */
  void upload(String field, Path file) {
    driver.findElement(By.name(field)).sendKeys(file.toString());
  }

  /** By how many pixels the page is wider than the window. */
  long overflow() {
    return (Long)
        driver.executeScript(
            "const page = document.documentElement; return page.scrollWidth - page.clientWidth");
  }

  /** Script errors and breaches of the content security policy since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(
            message ->
                !message.contains("Failed to load resource") || message.contains("/dashboard/"))
        .toList();
  }

  /** With -Dscreenshots=true, leaves a picture in target/screenshots. */
  void photograph(String name) {
    if (!Boolean.getBoolean("screenshots")) {
      return;
    }
    try {
      Path folder = Files.createDirectories(Path.of("target", "screenshots"));
      Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
