package io.rebalancer.web.desk;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact amounts by {@linkplain SymbolTable symbol number}, such as an account's shares, in about
 * four bytes each. An entry is two varints: the symbol, and the amount's digits with its number of
 * decimal places in the low three bits. An amount with more places has its 64 bits in a third.
 */
final class PackedAmounts {
  static final PackedAmounts NONE = new PackedAmounts(new byte[0]);

  private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
  private static final int RAW = 7;
  private static final double LARGEST_DECIMAL = 1e9;

  private final byte[] bytes;

  private PackedAmounts(byte[] bytes) {
    this.bytes = bytes;
  }

  boolean isEmpty() {
    return bytes.length == 0;
  }

  AmountCursor cursor() {
    return new AmountCursor(bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedAmounts amounts && Arrays.equals(bytes, amounts.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Steps through the entries, in the order in which they were added. */
  static final class AmountCursor {
    private final byte[] bytes;
    private int position;
    private int symbol;
    private double amount;

    private AmountCursor(byte[] bytes) {
      this.bytes = bytes;
    }

    boolean next() {
      if (position == bytes.length) {
        return false;
      }
      symbol = (int) varLong();
      long decimal = varLong();
      int places = (int) (decimal & RAW);
      amount =
          places == RAW
              ? Double.longBitsToDouble(varLong())
              : (double) (decimal >>> 3) / POWERS_OF_TEN[places];
      return true;
    }

    int symbol() {
      return symbol;
    }

    double amount() {
      return amount;
    }

    private long varLong() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte part = bytes[position++];
        value |= (long) (part & 0x7f) << shift;
        if (part >= 0) {
          return value;
        }
      }
    }
  }

  static final class Builder {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream(256);

    void add(int symbol, double amount) {
      varLong(symbol);
      if (amount >= 0 && amount < LARGEST_DECIMAL) {
        for (int places = 0; places < POWERS_OF_TEN.length; places++) {
          long digits = Math.round(amount * POWERS_OF_TEN[places]);
          if ((double) digits / POWERS_OF_TEN[places] == amount) {
            varLong((digits << 3) | places);
            return;
          }
        }
      }
      varLong(RAW);
      varLong(Double.doubleToLongBits(amount));
    }

    private void varLong(long value) {
      long rest = value;
      for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
        out.write((int) (rest & 0x7f) | 0x80);
      }
      out.write((int) rest);
    }

    PackedAmounts build() {
      return out.size() == 0 ? NONE : new PackedAmounts(out.toByteArray());
    }
  }
}
