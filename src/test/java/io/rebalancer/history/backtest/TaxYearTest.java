package io.rebalancer.history.backtest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.rebalancer.history.backtest.TaxYear.Gains;
import io.rebalancer.model.GainsTax;
import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaxYearTest {

  @ParameterizedTest
  @CsvSource({
    // Gains by term, losses brought forward by term, tax, and losses carried by term.
    "CARRY,   100,  200,    0,    0,  80,    0,    0",
    "CARRY,  -100,  300,    0,    0,  40,    0,    0",
    "CARRY,   300, -100,    0,    0,  80,    0,    0",
    "CARRY,  -300,  100,    0,    0,   0, -200,    0",
    "CARRY,   100, -300,    0,    0,   0,    0, -200",
    "CARRY,  -100, -200,  -10,  -20,   0, -110, -220",
    "CARRY,   100,  200,  -50, -100,  40,    0,    0",
    "CARRY,   100,  200,    0, -250,  20,    0,    0",
    "REFUND, -300,  100,    0,    0, -100,   0,    0",
    "REFUND, -100,  300,    0,    0,  20,    0,    0"
  })
  void shouldNetTheTermsAndTheLossesBroughtForward(
      NetLosses netLosses,
      double shortTerm,
      double longTerm,
      double shortBrought,
      double longBrought,
      double tax,
      double shortCarried,
      double longCarried) {
    TaxYear year =
        TaxYear.assess(
            LocalDate.of(2024, 1, 1),
            new Gains(shortTerm, longTerm, 0),
            new Gains(shortBrought, longBrought, 0),
            GainsTax.of(0.4, 0.2, 30),
            netLosses);
    assertEquals(tax, year.tax(), 1e-9);
    assertEquals(shortCarried, year.carried().shortTerm(), 1e-9);
    assertEquals(longCarried, year.carried().longTerm(), 1e-9);
  }
}
