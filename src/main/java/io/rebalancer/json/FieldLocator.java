package io.rebalancer.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;

/**
 * Finds the line of a field that was refused. It parses the text again, so that a good document
 * pays nothing for keeping lines.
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
   * The line, from 1, of the field, or of the object that lacks it, or of a syntax error. Gives 0
   * for a fault of the whole document.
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
      return 0; // It is not text, and so has no lines.
    }
  }

  /** Goes through the value at the parser, and into the parts that lead to the wanted path. */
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
    // Of a field that is given twice, the second is the fault.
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
