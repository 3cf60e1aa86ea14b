package io.rebalancer.web.desk;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers symbols from 0, so that an account can name one in a byte or two. */
final class SymbolTable {
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> symbols = new ArrayList<>();

  int number(String symbol) {
    Integer number = numbers.get(symbol);
    if (number == null) {
      number = symbols.size();
      numbers.put(symbol, number);
      symbols.add(symbol);
    }
    return number;
  }

  String symbol(int number) {
    return symbols.get(number);
  }

  int size() {
    return symbols.size();
  }
}
