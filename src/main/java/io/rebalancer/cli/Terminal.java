package io.rebalancer.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Detects a terminal, and makes text safe to print on one. */
final class Terminal {
  private Terminal() {}

  /** Escapes the characters that could move the cursor, forge a line or reorder the text. */
  static String escape(String text) {
    StringBuilder escape = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean reorders = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
      if (Character.isISOControl(c) || reorders) {
        escape.append("\\u%04x".formatted((int) c));
      } else {
        escape.append(c);
      }
    }
    return escape.toString();
  }

  /** Returns true if standard output is a terminal. On Linux this works even with piped input. */
  static boolean isStandardOutput() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return hasConsole();
    }
  }

  @SuppressWarnings("SystemConsoleNull") // It is null for a pipe before Java 22.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      // From Java 22 a pipe may have a console too, and this method tells them apart.
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }
}
