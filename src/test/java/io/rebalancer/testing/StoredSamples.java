package io.rebalancer.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/**
 * Values as earlier builds stored them. A sample is never written again: a new format version gets
 * a new file.
 */
public final class StoredSamples {
  public static final String VERSION_1 = "stored-version-1.properties";
  public static final String VERSION_2 = "stored-version-2.properties";
  public static final String VERSION_3 = "stored-version-3.properties";
  public static final String CURRENCIES = "stored-currencies.properties";
  public static final String TAX_LOTS = "stored-tax-lots.properties";
  public static final String ORDERS = "stored-orders.properties";
  public static final String RECORD = "stored-record.properties";
  public static final String MODELS = "stored-models.properties";
  public static final List<String> FILES =
      List.of(VERSION_1, VERSION_2, VERSION_3, CURRENCIES, TAX_LOTS, ORDERS, RECORD, MODELS);

  private StoredSamples() {}

  public static Map<String, byte[]> read(String file) {
    Properties lines = new Properties();
    try (InputStream in = StoredSamples.class.getResourceAsStream(file)) {
      lines.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Map<String, byte[]> values = new TreeMap<>();
    lines.forEach(
        (key, value) -> values.put((String) key, Base64.getDecoder().decode((String) value)));
    return values;
  }

  /** The values of a file that make up one book's state store. Their keys have a slash. */
  public static Map<String, byte[]> stateStore(String file) {
    Map<String, byte[]> values = read(file);
    values.keySet().removeIf(key -> !key.contains("/"));
    return values;
  }
}
