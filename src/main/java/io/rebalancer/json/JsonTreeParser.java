package io.rebalancer.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.RiskModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parses bytes into the tree of maps, lists and scalars behind a {@link JsonField}.
 *
 * <p>A general-purpose JSON tree takes up to fifty times the size of its text. This one stores a
 * list of numbers as a {@code double[]} and limits the count of all values, so a document either
 * fits a small heap or is refused.
 */
final class JsonTreeParser {
  static final String ASSET_LIMITS =
      "the limit is 1,000 assets with a full covariance, or 5,000 with a factorModel";

  private static final int MAX_VALUES = 200_000;
  private static final int MAX_LISTED_NUMBERS = 2_000_000;
  private static final int MAX_TEXT = 1_000_000;

  /** The parser accepts NaN and Infinity, so that the later error for them can name the field. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(MAX_TEXT).build())
          .build();

  /** A number as it was written, so that it can also be read as an exact decimal. */
  record Numeral(String text, double value) {}

  private final String document;
  private final JsonParser parser;
  private final boolean limited;
  private int values;
  private int listedNumbers;

  private JsonTreeParser(String document, JsonParser parser, boolean limited) {
    this.document = document;
    this.parser = parser;
    this.limited = limited;
  }

  /** Reads UTF-8, UTF-16 or UTF-32. Errors count lines from {@code firstLine}. */
  static @Nullable Object read(String document, byte[] bytes, int length, long firstLine) {
    if (length > DocumentBounds.MAX_BYTES) {
      throw DocumentBounds.tooLarge(document);
    }
    return read(document, bytes, length, firstLine, true);
  }

  /** Reads a document that the service wrote, whatever its size. */
  static @Nullable Object readStored(String document, byte[] bytes) {
    return read(document, bytes, bytes.length, 1, false);
  }

  private static @Nullable Object read(
      String document, byte[] bytes, int length, long firstLine, boolean limited) {
    try (JsonParser parser = parser(bytes, length)) {
      if (parser.nextToken() == null) {
        throw new InvalidInputException(document, "is empty, but must be a JSON object");
      }
      Object root = new JsonTreeParser(document, parser, limited).value("", 0);
      if (parser.nextToken() != null) {
        throw malformed(
            document, parser.currentTokenLocation(), firstLine, "more follows the end of it");
      }
      return root;
    } catch (StreamConstraintsException e) {
      String excess = e.getOriginalMessage().replaceAll(", from `.*`", "");
      throw new InvalidInputException(document, "is beyond a limit: " + excess);
    } catch (JsonProcessingException e) {
      throw malformed(document, e.getLocation(), firstLine, cause(e));
    } catch (IOException e) {
      throw new InvalidInputException(document, "is not text, but must be JSON in UTF-8");
    }
  }

  static JsonParser parser(byte[] bytes, int length) throws IOException {
    return FACTORY.createParser(bytes, 0, length);
  }

  private static String cause(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof JsonEOFException || message.contains("end-of-input")) {
      return "it ends before every bracket and quote is closed";
    }
    if (message.contains("character ('%'")) {
      return "a number cannot have a percent sign; write 5% as the fraction 0.05";
    }
    if (message.contains("UTF-8")) {
      return "the text is not UTF-8; save it in that encoding";
    }
    return message.replaceAll(
        "(?s)( \\(for \\w+ starting| \\(not recognized as|: enable `| \\(consider enabling).*", "");
  }

  private static InvalidInputException malformed(
      String document, @Nullable JsonLocation at, long firstLine, String cause) {
    String place =
        at == null
            ? ""
            : " at line " + (firstLine + at.getLineNr() - 1) + ", column " + at.getColumnNr();
    return new InvalidInputException(document, "is not valid JSON" + place + ": " + cause);
  }

  private @Nullable Object value(String name, int depth) throws IOException {
    if (++values > MAX_VALUES && limited) {
      throw tooManyValues(MAX_VALUES + " values outside matrices");
    }
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && depth == DocumentBounds.MAX_DEPTH) {
      throw new InvalidInputException(
          document, "is nested deeper than the limit of " + DocumentBounds.MAX_DEPTH + " levels");
    }
    return switch (token) {
      case START_OBJECT -> members(depth + 1);
      case START_ARRAY -> items(name, depth + 1);
      case VALUE_STRING -> parser.getText();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
          new Numeral(parser.getText(), parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      default -> null;
    };
  }

  private Map<String, @Nullable Object> members(int depth) throws IOException {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      if (members.containsKey(name)) {
        throw new InvalidInputException(path(), "is given twice, but may be given once");
      }
      parser.nextToken();
      members.put(name, value(name, depth));
    }
    return members;
  }

  private Object items(String name, int depth) throws IOException {
    double[] numbers = new double[8];
    int count = 0;
    for (; parser.nextToken().isNumeric(); count++) {
      if (++listedNumbers > MAX_LISTED_NUMBERS && limited) {
        throw tooManyValues(MAX_LISTED_NUMBERS + " numbers in matrices");
      }
      numbers = count < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * count);
      numbers[count] = parser.getDoubleValue();
    }
    if (count > 0 && parser.hasToken(JsonToken.END_ARRAY)) {
      return Arrays.copyOf(numbers, count);
    }
    values += count;
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < Math.min(count, MAX_VALUES); i++) {
      items.add(numbers[i]);
    }
    for (; !parser.hasToken(JsonToken.END_ARRAY); parser.nextToken()) {
      boolean dense = name.equals("covariance") || name.equals("lotCovariance");
      if (items.size() >= RiskModel.MAX_DENSE_ASSETS && dense) {
        throw tooManyAssets(name, RiskModel.MAX_DENSE_ASSETS);
      }
      if (items.size() >= RiskModel.MAX_FACTOR_ASSETS && name.equals("assets")) {
        throw tooManyAssets(name, RiskModel.MAX_FACTOR_ASSETS);
      }
      items.add(value("", depth));
    }
    return items;
  }

  private InvalidInputException tooManyAssets(String field, int limit) {
    return new InvalidInputException(
        "market." + field, "has more than " + limit + " entries, but " + ASSET_LIMITS);
  }

  private InvalidInputException tooManyValues(String limit) {
    String hint =
        document.equals("market") || document.equals("problem") ? "; " + ASSET_LIMITS : "";
    return new InvalidInputException(document, "holds more than the limit of " + limit + hint);
  }

  private String path() {
    String pointer = parser.getParsingContext().pathAsPointer().toString();
    String steps = pointer.replaceAll("/(\\d{1,3})(?=/)", "[$1]").replace('/', '.');
    return document + ErrorText.shortened(steps.replace("~1", "/").replace("~0", "~"));
  }
}
