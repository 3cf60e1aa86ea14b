package io.rebalancer.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;

/**
 * Finds the line number of a field that an error names. It parses the text a second time, so that
 * reading a valid document need not track lines.
 */
final class FieldLocator {
  private final JsonParser parser;
  private final String targetPath;
  private int matchedLength;
  private int line;

  private FieldLocator(JsonParser parser, String targetPath) {
    this.parser = parser;
    this.targetPath = targetPath;
  }

  /**
   * Returns the line, counted from 1, of the field, of the object that lacks it, or of a syntax
   * error. Returns 0 for an error about the whole document.
   *
   * @param field an error's path, with or without the document's name before it
   */
  static int find(String document, String field, byte[] bytes, int length) {
    String inside = field.startsWith(document + ".") ? field.substring(document.length()) : null;
    try (JsonParser parser = JsonTreeParser.parser(bytes, length)) {
      FieldLocator locator = new FieldLocator(parser, inside == null ? "." + field : inside);
      try {
        parser.nextToken();
        locator.visit("");
        return parser.nextToken() == null || locator.line > 0 ? locator.line : locator.tokenLine();
      } catch (JsonProcessingException e) {
        JsonLocation at = e.getLocation();
        return locator.line > 0 || at == null ? locator.line : Math.max(0, at.getLineNr());
      }
    } catch (IOException e) {
      return 0; // The input is not text, so it has no lines.
    }
  }

  /** Walks the parser's current value, and descends only along the target path. */
  private void visit(String path) throws IOException {
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        int nameLine = tokenLine();
        parser.nextToken();
        enter(path + "." + ErrorText.shortened(name), nameLine);
      }
    } else if (parser.hasToken(JsonToken.START_ARRAY)) {
      for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
        enter(path + "[" + index + "]", tokenLine());
      }
    }
  }

  private void enter(String path, int at) throws IOException {
    if (!targetPath.equals(path)
        && !targetPath.startsWith(path + ".")
        && !targetPath.startsWith(path + "[")) {
      parser.skipChildren();
      return;
    }
    // If a field is given twice, report the second.
    if (path.length() >= matchedLength) {
      matchedLength = path.length();
      line = at;
    }
    visit(path);
  }

  private int tokenLine() {
    return parser.currentTokenLocation().getLineNr();
  }
}
