package io.rebalancer.json;

import static io.rebalancer.solver.SmallProblems.acmeAndBoltJson;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rebalancer.model.InvalidInputException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static final String GOOD = acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'feecap': 0.1                           | feecap                | Did you mean "feeCap"?
          'limits': {'maxWieght': 0.1}            | limits.maxWieght      | Did you mean "maxWeight"?
          'limits': {'sectors': {}}               | limits.sectors        | Known here: maxWeight, minWeight
          'limits': {'maxWeight': 30}             | limits.maxWeight      | is 30, but must be a fraction
          'limits': {'maxWeight': '0.3'}          | limits.maxWeight      | is "0.3", but must be a number
          'limits': {'maxWeight': NaN}            | limits.maxWeight      | is NaN
          'limits': {'maxTurnover': 1e999}        | limits.maxTurnover    | is 1e999
          'limits': {'maxPositions': 2.5}         | limits.maxPositions   | whole number
          'limits': {'exclude': 'ACME'}           | limits.exclude        | must be a list
          'limits': {'locked': ['COG']}           | limits.locked         | "COG"
          'limits': {'groups': {'Oil': {}}}       | limits.groups         | "Oil"
          'limits': {'groups': {'Tools': {'min': 0.5, 'max': 0.2}}} | limits.groups.Tools.min | at most max
          'limits': {'maxCash': 0, 'maxCash': 1}  | limits.maxCash        | twice
          'fees': [{'rate': 0.001}]               | feeCap                | is missing
          'feeCap': 0.1, 'fees': [{}, {'side': 'buy'}] | fees[1].side     | one of BUY, SELL, BOTH
          'feeCap': 0.1, 'fees': [{'perOrder': -1}] | fees[0].perOrder    | is -1
          'feeCap': 0.1, 'fees': [null]           | fees[0]               | is null, but must be an object
          'taxCap': 0.1, 'taxes': [{'tiers': [{'upTo': 5, 'rate': 0}]}] | taxes[0].tiers[0].upTo | last tier
          'holdings': [{'symbol': 'ACME', 'shares': -5}] | holdings[0].shares | -5
          'holdings': [{'symbol': 'ACME'}]        | holdings[0].shares    | is missing
          'benchmark': {'ACME': 1.5}              | benchmark.ACME        | 1.5
          'accountAsOf': 'yesterday'              | accountAsOf           | ISO 8601
          'solver': {'method': 'FAST'}            | solver.method         | AUTO, CUTTING_PLANE
          'gainsTax': {'shortTermRate': 0.3}      | gainsTax.washSaleDays | unless lossCredit is 0
          'gainsTax': {'shortTermRate': 30, 'washSaleDays': 0} | gainsTax.shortTermRate | is 30, but must be a fraction
          'gainsTax': {'shortTermRate': 0, 'washSaleDays': -1} | gainsTax.washSaleDays | -1
          'gainsTax': {'shortTermRate': 0, 'relief': 'MAX'} | gainsTax.relief | FIFO, LIFO, HIFO, LEAST_TAX, AVERAGE
          'limits': {'perYear': {'realisedGain': 5}} | gainsTax           | limits.perYear.realisedGain needs it
          'lossSales': {'ACME': '2026-02-30'}     | lossSales.ACME        | 2026-02-30
          'unlisted': 'SELL'                      | unlisted              | WAIT, IGNORE
          'holdings': [{'symbol': 'ACME', 'shares': 5, 'taxLots': [{'shares': 4}]}] | holdings[0].taxLots | add up to 4 shares
          'holdings': [{'symbol': 'ACME', 'shares': 5, 'taxLots': [{'shares': 5, 'aquired': 1}]}] | holdings[0].taxLots[0].aquired | Did you mean "acquired"?
          'objective': {}                         | objective.riskAversion | is missing
          'objective': {'riskAversion': 0}        | objective.riskAversion | is 0, but must be above 0
          'objective': {'riskAversion': 1e19}     | objective.riskAversion | 1e18
          'objective': {'riskAversoin': 1}        | objective.riskAversoin | Did you mean "riskAversion"?
          'objective': 3                          | objective             | is 3, but must be an object
          'objective': {'riskAversion': 1, 'returnWeight': -1} | objective.returnWeight | 0 or more
          'objective': {'riskAversion': 1, 'feeWeight': -1} | objective.feeWeight | 0 or more
          'objective': {'riskAversion': 1, 'taxWeight': -1} | objective.taxWeight | 0 or more
          'objective': {'riskAversion': 1}, 'solver': {'relativeGap': 0.0001} | solver.relativeGap | takes solver.absoluteGap
          'solver': {'absoluteGap': 0.00001}      | solver.absoluteGap    | use solver.relativeGap
          'reserve': -5                           | reserve               | is -5, but must be 0 or more
          'yearToDate': {'turnover': -5}          | yearToDate.turnover   | is -5
          'yearToDate': {'tax': 5}                | yearToDate.tax        | Did you mean "taxes"?
          'yearStart': '31-12'                    | yearStart             | "04-06" for 6 April
          'yearStart': '02-29'                    | yearStart             | every year
          'tolerance': {'weights': 0.01}          | tolerance.weights     | Did you mean "weight"?
          'limits': {'only': 'BOTH'}              | limits.only           | one of BUY, SELL
          'limits': {'noBuy': ['COG']}            | limits.noBuy          | "COG"
          'limits': {'assets': {'ACME': 0.2}}     | limits.assets.ACME    | must be an object
          'limits': {'assets': {'ACME': {'min': 0.5, 'max': 0.2}}} | limits.assets.ACME.min | at most max
          'limits': {'perYear': {'orders': 5}}    | limits.perYear.orders | Known here: fees, taxes, turnover
          'limits': {'perYear': {'fees': '1%'}}   | limits.perYear.fees   | is "1%", but must be a number
          """)
  void shouldNameFieldValueAndFixWhenTermsAreBad(String terms, String field, String expected) {
    InvalidInputException error =
        errorOf(acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05, " + terms));

    assertThat(error.field()).endsWith("subscription." + field);
    assertThat(error.reason()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "covariance"      | "covarience"                    | market.covarience is not a known field
          [[0.04],          | [[0.04, 0.02],                  | market.covariance is not symmetric
          0.09]]            | null]]                          | market.covariance[1][1] is null
          "covariance"      | "lotCovariance": [[1]], "covariance" | has covariance and lotCovariance
          "symbol": "BOLT"  | "symbol": "ACME"                | lists "ACME" twice
          "symbol": "BOLT"  | "symbol": 700                   | market.assets[1].symbol is 700, but must be text
          0.08              | "8%"                            | is "8%", but must be a number, without quotes for ACME
          "ann"             | "\\ud800"                       | valid Unicode
          "BOLT": 35        | "BOLT": -35                     | prices.BOLT is -35
          "prices"          | "previous": {"COG": 1}, "prices" | previous names "COG"
          "prices"          | "asOf": "16.03.2026", "prices"  | asOf is "16.03.2026"
          "covariance"      | "timeZone": "Mars", "covariance" | market.timeZone is "Mars"
          "symbol": "BOLT"  | "symbol": "BOLT", "currency": "EUR" | market.currency is missing
          "cash": 1000,     | ``                              | subscription.cash is missing
          0.05}}            | 5%}}                            | write 5% as the fraction 0.05
          0.08              | "7,5 %"                         | for ACME. It is a fraction, so write 0.075
          0.05}}            | "5%"}}                          | targetReturn is "5%", but must be a number, without quotes. It is a fraction, so write 0.05
          0.05}}            | 0.05}                           | ends before every bracket
          0.05}}            | 0.05}} 7                        | more follows
          0.05}}            | 0,05}}                          | is not valid JSON at line 1, column
          """)
  void shouldNameCauseWhenProblemIsBad(String good, String bad, String expected) {
    assertThat(errorOf(GOOD.replace(good, bad))).hasMessageContaining(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'remarks': 1               |
          'name': 1                  |
          'fees': [{'note': 1}]      |
          'fees': [{'strategy': 1}]  |
          'limits': {'sectors': 1}   |
          'fee': 1                   | fees
          'csah': 1                  | cash
          'target': 1                | targetReturn
          'TARGET_RETURN': 1         | targetReturn
          'cashBalance': 1           | cash
          'fees': [{'minimum': 1}]   | min
          'limits': {'turnover': 1}  | maxTurnover
          """)
  void shouldSuggestAFieldOnlyWhenItIsNear(String terms, String meant) {
    String reason =
        errorOf(acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05, " + terms)).reason();

    if (meant == null) {
      assertThat(reason).doesNotContain("Did you mean").contains("Known here: ");
    } else {
      assertThat(reason).contains("Did you mean \"" + meant + "\"?");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'benchmark': {'ACME': X, 'BOLT': 0.1}                        | benchmark.ACME
          'tolerance': {'weight': X}                                   | tolerance.weight
          'tolerance': {'return': X}                                   | tolerance.return
          'limits': {'minCash': X}                                     | limits.minCash
          'limits': {'maxWeight': X}                                   | limits.maxWeight
          'limits': {'assets': {'ACME': {'min': X}}}                   | limits.assets.ACME.min
          'limits': {'assets': {'ACME': {'max': X}}}                   | limits.assets.ACME.max
          'limits': {'groups': {'Tools': {'max': X}}}                  | limits.groups.Tools.max
          'objective': {'riskAversion': 1, 'minBenefit': X}            | objective.minBenefit
          'objective': {'riskAversion': 1}, 'solver': {'absoluteGap': X} | solver.absoluteGap
          'objective': {'riskAversion': 1}, 'feeCap': X                | feeCap
          'objective': {'riskAversion': 1}, 'taxes': [{'gainsRate': X}] | taxes[0].gainsRate
          """)
  void shouldRecogniseAPercentageTypedForAFraction(String terms, String field) {
    for (String typed : List.of("60", "'60%'")) {
      InvalidInputException error =
          errorOf(
              acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05, " + terms.replace("X", typed)));

      assertThat(error.field()).isEqualTo("subscription." + field);
      assertThat(error.reason()).endsWith("write 0.6");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
                                   | 'objective': {'riskAversion': 1}                 | covariance
                                   | 'objective': {'riskAversion': 1}                 | expectedReturn
                                   | 'targetReturn': 0.05                             | covariance
                                   | 'benchmark': {'A': 1}, 'targetReturn': 0.05      | expectedReturn
                                   | 'benchmark': {'A': 1}, 'objective': {'riskAversion': 1, 'returnWeight': 2} | expectedReturn
          'covariance': [[1]],     | 'objective': {'riskAversion': 1}                 | is 1 where there is no benchmark or targetReturn, which needs an expectedReturn
          'covariances': [[1]],    | 'benchmark': {'A': 1}                            | Did you mean "covariance"?
          'factor_model': {},      | 'benchmark': {'A': 1}                            | Did you mean "factorModel"?
          'riskModel': {},         | 'benchmark': {'A': 1}                            | market.riskModel is not a known field
          'covariance': [],        | 'benchmark': {'A': 1}                            | market.covariance
          """)
  void shouldNameWhatAPlainMarketLacks(String risk, String terms, String expected) {
    String json =
        """
        {'market': {'marketId': 'm', %s 'assets': [{'symbol': 'A'}]}, 'prices': {'A': 1},
         'subscription': {'investorId': 'ann', 'marketId': 'm', 'cash': 1, %s}}"""
            .formatted(risk == null ? "" : risk, terms);

    assertThat(errorOf(json.replace('\'', '"'))).hasMessageContaining(expected);
  }

  @Test
  void shouldNeverOpenFileWhenMarketIsAPath() {
    String json = GOOD.replaceFirst("\\{\"marketId.*]}, \"prices", "\"pom.xml\", \"prices");

    assertThat(errorOf(json)).hasMessageContaining("must be the market document itself");
  }

  @Test
  void shouldRefuseHoldingsWhenCashIsLeftOut() {
    byte[] json =
        "{\"investorId\":\"a\",\"marketId\":\"m\",\"targetReturn\":0,\"holdings\":[]}"
            .getBytes(UTF_8);

    assertThat(
            catchThrowableOfType(InvalidInputException.class, () -> SubscriptionJson.read(json))
                .field())
        .isEqualTo("subscription.cash");
  }

  @Test
  void shouldTakeIdFromUrlUnlessDocumentDiffers() {
    byte[] without = "{\"marketId\":\"m\",\"targetReturn\":0}".getBytes(UTF_8);
    byte[] other = "{\"investorId\":\"bob\",\"marketId\":\"m\",\"targetReturn\":0}".getBytes(UTF_8);

    assertThat(SubscriptionJson.read(without, "ann").investorId()).isEqualTo("ann");
    assertThat(
            catchThrowableOfType(
                InvalidInputException.class, () -> SubscriptionJson.read(other, "ann")))
        .hasMessageContainingAll("\"bob\"", "\"ann\"");
  }

  @Test
  void shouldNameLimitWhenDocumentIsTooLargeOrDeep() {
    assertThat(errorOf(GOOD + " ".repeat(DocumentBounds.MAX_BYTES))).hasMessageContaining("16 MiB");
    assertThat(errorOf("[".repeat(33) + "]".repeat(33)))
        .hasMessageContaining("deeper than the limit of 32");
    assertThat(errorOf("[".repeat(32) + "]".repeat(32))).hasMessageContaining("must be an object");
    assertThat(errorOf("[" + "{},".repeat(300_000) + "{}]"))
        .hasMessageContaining("limit of 200000 values");
    assertThat(errorOf("[" + "9".repeat(2000) + "]"))
        .hasMessageContaining("1000")
        .hasMessageNotContaining("`");
  }

  @Test
  void shouldNameLimitWhenThereAreTooManyAssets() {
    String rows = String.join(",", Collections.nCopies(1001, "[1]"));

    assertThat(errorOf(withAssets(1001, "\"covariance\":[" + rows + "]")))
        .hasMessageContaining("1000");
    assertThat(errorOf(withAssets(1001, "\"covariance\":[[1]]"))).hasMessageContaining("1,000");
    assertThat(errorOf(withAssets(5001, "\"factorModel\":{}")))
        .hasMessageContainingAll("5000", "5,000");
  }

  @Test
  void shouldAskForUtf8WhenTextIsInALegacyCodePage() {
    byte[] json = GOOD.replace("ann", "Zoë M").getBytes(ISO_8859_1);

    assertThat(catchThrowableOfType(InvalidInputException.class, () -> ProblemJson.read(json)))
        .hasMessageContaining("UTF-8");
  }

  @Test
  void shouldReadOrRefuseCleanlyWhenAnyByteIsChanged() {
    Random random = new Random(1);
    byte[] symbols = "{}[],:\"-0e.nt \\".getBytes(UTF_8);
    int refused = 0;
    for (int round = 0; round < 5000; round++) {
      byte[] json = GOOD.getBytes(UTF_8);
      json[random.nextInt(json.length)] =
          random.nextBoolean()
              ? symbols[random.nextInt(symbols.length)]
              : (byte) random.nextInt(256);
      try {
        ProblemJson.read(json);
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).doesNotContain("jackson", "Feature", "REDACTED");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(4000);
  }

  private static String withAssets(int count, String risk) {
    return IntStream.range(0, count)
        .mapToObj(i -> "{\"symbol\":\"S" + i + "\",\"expectedReturn\":0}")
        .collect(
            Collectors.joining(
                ",", "{\"market\":{\"marketId\":\"m\",\"assets\":[", "]," + risk + "}}"));
  }

  private static InvalidInputException errorOf(String json) {
    return catchThrowableOfType(
        InvalidInputException.class, () -> ProblemJson.read(json.getBytes(UTF_8)));
  }
}
