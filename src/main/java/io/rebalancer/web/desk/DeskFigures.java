package io.rebalancer.web.desk;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;

import io.rebalancer.model.YearToDate;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The totals of some accounts: of a book, an instance or the whole service.
 *
 * @param attention the number of accounts with each reason that occurs
 */
public record DeskFigures(
    long accounts,
    long unvalued,
    List<CurrencyTotals> totals,
    Map<AttentionReason, Long> attention,
    long needingAttention,
    long awaitingApproval,
    long accountsWithOpenOrders) {

  /**
   * The accounts of one currency. The value and the cash leave out those that are unvalued.
   *
   * @param currency null for the markets that state none
   * @param realisedGain that of the accounts with a gains tax, since the ledger records no others'
   *     gains
   */
  public record CurrencyTotals(
      @Nullable String currency,
      long accounts,
      long unvalued,
      double value,
      double cash,
      double fees,
      double taxes,
      double turnover,
      double realisedGain,
      long accountsWithGainsTax) {}

  public static DeskFigures sum(List<DeskFigures> parts) {
    Builder sum = new Builder();
    parts.forEach(sum::add);
    return sum.build();
  }

  static final class Builder {
    private final Map<@Nullable String, CurrencySums> byCurrency = new HashMap<>();
    private final Map<AttentionReason, Long> attention = new EnumMap<>(AttentionReason.class);
    private long accounts;
    private long unvalued;
    private long needingAttention;
    private long awaitingApproval;
    private long accountsWithOpenOrders;

    void count(AccountRow row, boolean awaitsApproval, boolean hasOpenOrders) {
      accounts++;
      unvalued += Double.isNaN(row.value()) ? 1 : 0;
      needingAttention += row.attention().isEmpty() ? 0 : 1;
      awaitingApproval += awaitsApproval ? 1 : 0;
      accountsWithOpenOrders += hasOpenOrders ? 1 : 0;
      row.attention().forEach(each -> attention.merge(each.reason(), 1L, Long::sum));
    }

    /** Only for an account whose market is there, since that says what its currency is. */
    void addMoney(AccountRow row, YearToDate year, boolean hasGainsTax) {
      CurrencySums sums = sums(row.currency());
      sums.accounts++;
      if (Double.isNaN(row.value())) {
        sums.unvalued++;
      } else {
        sums.value += row.value();
        sums.cash += row.cash();
      }
      sums.fees += year.fees();
      sums.taxes += year.taxes();
      sums.turnover += year.turnover();
      if (hasGainsTax) {
        sums.realisedGain += year.realisedGain();
        sums.accountsWithGainsTax++;
      }
    }

    private void add(DeskFigures part) {
      accounts += part.accounts;
      unvalued += part.unvalued;
      needingAttention += part.needingAttention;
      awaitingApproval += part.awaitingApproval;
      accountsWithOpenOrders += part.accountsWithOpenOrders;
      part.attention.forEach((reason, count) -> attention.merge(reason, count, Long::sum));
      part.totals.forEach(totals -> sums(totals.currency()).add(totals));
    }

    private CurrencySums sums(@Nullable String currency) {
      return byCurrency.computeIfAbsent(currency, any -> new CurrencySums());
    }

    DeskFigures build() {
      return new DeskFigures(
          accounts,
          unvalued,
          byCurrency.entrySet().stream()
              .map(each -> each.getValue().totals(each.getKey()))
              .sorted(comparing(CurrencyTotals::currency, nullsLast(naturalOrder())))
              .toList(),
          attention,
          needingAttention,
          awaitingApproval,
          accountsWithOpenOrders);
    }
  }

  private static final class CurrencySums {
    private long accounts;
    private long unvalued;
    private double value;
    private double cash;
    private double fees;
    private double taxes;
    private double turnover;
    private double realisedGain;
    private long accountsWithGainsTax;

    void add(CurrencyTotals part) {
      accounts += part.accounts;
      unvalued += part.unvalued;
      value += part.value;
      cash += part.cash;
      fees += part.fees;
      taxes += part.taxes;
      turnover += part.turnover;
      realisedGain += part.realisedGain;
      accountsWithGainsTax += part.accountsWithGainsTax;
    }

    CurrencyTotals totals(@Nullable String currency) {
      return new CurrencyTotals(
          currency,
          accounts,
          unvalued,
          value,
          cash,
          fees,
          taxes,
          turnover,
          realisedGain,
          accountsWithGainsTax);
    }
  }
}
