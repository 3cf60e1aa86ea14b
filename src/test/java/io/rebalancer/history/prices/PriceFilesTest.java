package io.rebalancer.history.prices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.rebalancer.history.csv.DateOrder;
import io.rebalancer.history.csv.DecimalMark;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.testing.Shared;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriceFilesTest {

  private static final String CLEAN =
      "date,AAA,BBB\n2024-01-12,1234.5,20\n2024-01-15,1240.25,21.5\n";
  private static final String BOTH =
      "2024-01-12 {AAA=1234.5, BBB=20.0} 2024-01-15 {AAA=1240.25, BBB=21.5}";
  private static final String ONE = "2024-01-12 {prices=1234.5} 2024-01-15 {prices=1240.25}";

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "\uFEFFdate,BBB,AAA\r\n2024-01-15,21.5,1240.25\r\n\r\n2024-01-12,20,1234.5",
        "Report, January\nMade on;2024-02-01\n;;\nDatum;AAA;BBB;\n12.01.2024;1.234,5;20;\n15.01.2024;1.240,25;21,5;\nSumme;2.474,75;41,5\n",
        "sep=|\nAAA|BBB|when\n1 234,5|20|12/01/2024\n1\u00a0240,25|21,5|15/01/2024\n",
        "Date\tAAA\tBBB\n\t$\t$\n1/12/24\t$1,234.50\t$20\n1/15/24\t$1,240.25\t$21.50\n",
        "date  AAA  BBB\n20240112  1234.5  20\n20240115  1.24025E+03  ２１.５\n",
        ",date,AAA,BBB,Remarks\n0,45303,1234.5,20,checked\n1,45306,1'240.25,21.5 USD,checked\n",
        "\"AAA\",\"BBB\"\n\"2024-01-12\",1234.5,20\n\"2024-01-15\",1240.25,21.5\n",
        "ticker,date,close,adj_close\nBBB,2024-01-15,1,21.5\nAAA,2024-01-12,1,1234.5\nBBB,2024-01-12,1,20\nAAA,2024-01-15,1,1240.25\n",
        "päivä,osake,hinta\n2024-01-12,AAA,1234.5\n2024-01-12,BBB,20\n2024-01-15,AAA,1240.25\n2024-01-15,BBB,21.5\n",
        "2024-01-12,AAA,1234.5\n2024-01-12,BBB,20\n2024-01-15,AAA,1240.25\n2024-01-15,BBB,21.5\n",
        "Price,Close,Close,Open,Open\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n2024-01-12,1234.5,20,1,1\n2024-01-15,1240.25,21.5,1,1\n",
        ",AAA,,BBB,\nDate,Open,Close,Open,Close\n2024-01-12,1,1234.5,1,20\n2024-01-15,1,1240.25,1,21.5\n",
        "Index,AAA.Close,AAA.Adjusted,BBB Adj Close,BBB Close\n2024-01-12,1,1234.5,20,1\n2024-01-15,1,1240.25,21.5,1\n",
        "Closing prices,Close,\ndate,AAA,BBB\n2024-01-12,1234.5,20\n2024-01-15,1240.25,21.5\n",
        "Unnamed: 0,Date,Year,AAA,BBB\n7,2024-01-12,2024,1234.5,20\n9,2024-01-15,2024,1240.25,21.5\n",
        "Name,AAA,BBB\nCURRENCY,U$,U$\n2024-01-12,1234.5,20\n2024-01-15,1240.25,21.5\n",
        "date,AAA_open,AAA_close,AAA_sma,BBB_close\n2024-01-12,1,1234.5,1,20\n2024-01-15,1,1240.25,1,21.5\n",
        "date,AAA,BBB\n2024-01-12,1234.5,20\ndate,AAA,BBB\n2024-01-15,1240.25,21.5\n",
        "symbol,2024-01-12,2024-01-15,2024-01-16\nAAA,1234.5,1240.25,\nBBB,20,21.5,\n"
      })
  void shouldReadTheSameTableWhenTheFileIsLaidOutOtherwise(String text) throws IOException {
    assertEquals(BOTH, show(read(text)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024/1/12|2024/1/15",
        "2024年1月12日|2024年1月15日",
        "2024. 1. 12.|2024. 1. 15.",
        "12-Jan-24|15-Jan-24",
        "12JAN2024|15JAN2024",
        "Jan 12, 2024|Monday, January 15th, 2024",
        "12. Januar 2024|15 janv. 2024",
        "12 de enero de 2024|15 gen 2024",
        "24/01/12|24/01/15",
        "113/01/12|113/01/15",
        "12/01/2567|15/01/2567",
        "20240112  16:00:00|20240115 16:00:00 US/Eastern",
        "Fri Jan 12 00:00:00 CET 2024|Mon Jan 15 16:00:00 2024",
        "1705017600|1705276800000",
        "1/12/2024 4:00:00 PM|1/15/2024 4:00 PM EST",
        "2024-01-12 00:00:00+08:00|2024-01-15T00:00:00.000+0800",
        "2024-01-12T23:00-05:00[America/New_York]|2024-01-15 16:00:00 UTC"
      })
  void shouldReadTheSameDaysWhenDatesAreSpelledOtherwise(String first, String second)
      throws IOException {
    assertEquals(
        ONE, show(read("Date,Close\n\"" + first + "\",1234.5\n\"" + second + "\",1240.25\n")));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16,Date,Open,Close",
    "UTF-16LE,Date,Open,Close",
    "UTF-16BE,Date,Open,Close",
    "X-UTF-32LE-BOM,Date,Open,Close",
    "windows-1252,Date,Ouverture,Clôture",
    "windows-1250,Data,Otwarcie,Zamknięcie",
    "windows-1251,Дата,Открытие,Цена",
    "GBK,日期,开盘价,收盘价",
    "Big5,日期,開盤價,收盤價",
    "Shift_JIS,日付,始値,終値",
    "EUC-KR,날짜,시가,종가"
  })
  void shouldFindThePriceWhenHeadersAreInAnotherLanguageAndEncoding(
      String charset, String date, String open, String close) throws IOException {
    String text =
        String.join(",", date, open, close) + "\n2024-01-12,1,1234.5\n2024-01-15,2,1240.25\n";
    assertEquals(ONE, show(read(text.getBytes(Charset.forName(charset)), ReadOptions.DETECT)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,A/01-02-2024,1/01-03-2024,2|--date-order",
        "date,A/13-02-2024,1/02-14-2024,2|--date-order",
        "date;A/2024-01-12;1,234/2024-01-15;1,240|--decimal",
        "date;A/2024-01-12;1,5/2024-01-15;1.5|--decimal",
        "date,bid,ask/2024-01-12,1,2/2024-01-15,2,3|--price-column",
        "date,symbol,x,y/2024-01-12,A,1,2/2024-01-15,A,2,3|--price-column",
        "2024-01-12,1,2/2024-01-15,2,3|--price-column",
        "date,A,date,B/2024-01-12,1,2024-01-11,2/2024-01-15,2,2024-01-12,3|--date-column",
        "date,Close/2024-01-12,1,5/2024-01-15,2,5|line 2 has 3 cells",
        "date,A/2024-01-12,\"1/2024-01-15,2|never closed",
        "date,A/Jan 12,1/Jan 15,2/Jan 16,2/Feb 1,3|no year",
        "date,A/12-Jan,1/15-Jan,2|no year",
        "date,A,B/2024-01-12,1,2/date,B,A/2024-01-15,2,1|line 3 starts another table",
        "<!DOCTYPE html><p>Too many requests|web page",
        "[{\"date\": \"2024-01-12\", \"close\": 1}]|JSON",
        "date,A|no row with both a date and a price",
        "//|is empty"
      })
  void shouldNameTheCauseWhenAFileIsAmbiguousOrBroken(String lines, String named) {
    String message =
        assertThrows(InvalidInputException.class, () -> read(lines.replace('/', '\n')))
            .getMessage();
    assertTrue(message.contains(named) && message.contains("prices.csv"), message);
  }

  @Test
  void shouldFollowTheOptionsWhenTheySettleAnAmbiguity() throws IOException {
    ReadOptions options =
        new ReadOptions(
            Charset.forName("KOI8-R"),
            DateOrder.MDY,
            DecimalMark.COMMA,
            ZoneId.of("Asia/Tokyo"),
            "3",
            "x",
            "ask",
            false);
    byte[] file =
        "x;ask;d;bid\nЛукойл;1,234;01/02/2024 08:00;7\n".getBytes(Charset.forName("KOI8-R"));
    PriceTable table = read(file, options);
    assertEquals("2024-01-02 {Лукойл=1.234}", show(table));
    assertEquals(Instant.parse("2024-01-01T23:00:00Z"), table.time(0));
  }

  @Test
  void shouldReadMonthsWhenTheirYearsHaveTwoDigits() throws IOException {
    assertEquals(
        "2023-12-01 {A=1.0} 2024-01-01 {A=2.0} 2024-02-01 {A=3.0}",
        show(read("date,A\nDec-23,1\nJan-24,2\nFeb-24,3\n")));
  }

  @Test
  void shouldLeaveOutColumnsWhenTheyCountRowsOrHoldReturns() throws IOException {
    PriceTable table = read("#,date,A,Gain,B\n" + tenDays("%1$d,2024-01-%1$d,%1$d.5,%2$s,%3$s"));
    assertEquals(List.of("A", "B"), table.symbols());
    assertTrue(notes.toString().contains("left out \"#\", \"Gain\""), notes.toString());
  }

  @Test
  void shouldRefuseAFileWhenItHoldsOnlyReturns() {
    String message =
        assertThrows(
                InvalidInputException.class, () -> read("date,A\n" + tenDays("2024-01-%1$d,%2$s")))
            .getMessage();
    assertTrue(message.contains("like returns"), message);
  }

  @Test
  void shouldNameASymbolWhenItsPriceColumnIsEmpty() throws IOException {
    read("date,symbol,close,adj close\n2024-01-12,A,1,1\n2024-01-12,B,2,\n");
    assertTrue(notes.toString().contains("left out B, with nothing"), notes.toString());
  }

  @Test
  void shouldFollowAByteOrderMarkWhenTheEncodingIsMeantForAnotherFile() throws IOException {
    ReadOptions gbk =
        new ReadOptions(Charset.forName("GBK"), null, null, null, null, null, null, false);
    for (Charset charset : List.of(UTF_8, Charset.forName("UTF-16LE"))) {
      assertEquals(
          List.of("茅台"), read("\uFEFFdate,茅台\n2024-01-12,1\n".getBytes(charset), gbk).symbols());
    }
  }

  @Test
  void shouldAskForTheEncodingWhenASymbolWouldBeGarbled() {
    byte[] file = "date,Лукойл\n2024-01-12,1\n".getBytes(Charset.forName("KOI8-R"));
    assertTrue(
        assertThrows(InvalidInputException.class, () -> read(file, ReadOptions.DETECT))
            .getMessage()
            .contains("--encoding"));
  }

  @Test
  void shouldAskForThePriceColumnWhenOhlcColumnsHaveUnknownHeaders() {
    StringBuilder text = new StringBuilder("päivä,avaus,ylin,alin,päätös\n");
    for (int day = 10; day < 30; day++) {
      text.append("2024-01-")
          .append(day)
          .append(day % 2 == 0 ? ",101,103,100,102\n" : ",102,104,99,100\n");
    }
    assertTrue(
        assertThrows(InvalidInputException.class, () -> read(text.toString()))
            .getMessage()
            .contains("--price-column"));
  }

  @Test
  void shouldKeepAllAssetsWhenSymbolsLookLikeHeaders() throws IOException {
    PriceTable table =
        read("date,LOW,OPEN,CODE,TIME,KO\n2024-01-12,1,2,3,4,5\n2024-01-15,2,3,4,5,6\n");
    assertEquals(List.of("CODE", "KO", "LOW", "OPEN", "TIME"), table.symbols());
  }

  @Test
  void shouldKeepAllAssetsWhenOneIsCalledLikeAPrice() throws IOException {
    assertEquals(
        List.of("KO", "NAV"), read("date,NAV,KO\n2024-01-12,1,2\n2024-01-15,2,3\n").symbols());
  }

  @Test
  void shouldReadThePricesWhenOnlyATitleIsInAnUnknownEncoding() throws IOException {
    assertEquals(
        BOTH,
        show(read(("历史行情导出\n" + CLEAN).getBytes(Charset.forName("GBK")), ReadOptions.DETECT)));
  }

  @Test
  void shouldNameSymbolAndDateWhenAPriceIsDropped() throws IOException {
    PriceTable table =
        read(
            CLEAN
                + "2024-01-15,1240.25,21.5\n2024-01-16,0,about 3\n2024-01-17,-4,n/a\n2024-01-18,5,\n2024-01-18,6,\n2024-02-30,1,1\n");
    assertEquals(BOTH, show(table));
    String said = String.join("\n", notes);
    for (String expected :
        List.of(
            "AAA: dropped a price that is not above 0: \"0\" on 2024-01-16, \"-4\" on 2024-01-17",
            "BBB: dropped what is not a number: \"about 3\" on 2024-01-16",
            "AAA: dropped a repeated date whose prices differ: 2024-01-18",
            "\"2024-02-30\" (line 9)",
            "Counted once: 2")) {
      assertTrue(said.contains(expected), said);
    }
  }

  @Test
  void shouldNameAssetsAfterTheirFilesWhenAFolderHasOneForEach() throws IOException {
    Files.writeString(
        folder.resolve("BBB.csv"), "Date,Open,Close\n2024-01-12,1,20\n2024-01-15,1,21.5\n");
    Files.writeString(
        folder.resolve("AAA.CSV"), "Fecha;Último\n15.01.2024;1240,25\n12.01.2024;1234,5\n");
    assertEquals(BOTH, show(PriceFiles.read(folder)));
  }

  @Test
  void shouldCountTheNextDayWhenEasternMidnightsAreWrittenInUtc() throws IOException {
    String rows =
        IntStream.rangeClosed(14, 18)
            .mapToObj(day -> "2024-01-" + day + "T16:00:00Z,1\n")
            .collect(Collectors.joining());
    assertEquals(LocalDate.of(2024, 1, 15), read("date,A\n" + rows).day(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date\touv\thaut\tbas\tclot\tvol\tdevise\t",
        "Date\tOuv.\t+ Haut\t+ Bas\tClôt.\tVol.\tDevise",
        "Date\tOuverture\tPlus haut\tPlus bas\tDernier cours\tVolume\tDevise",
        "TradDt\tOpnPric\tHghPric\tLwPric\tClsPric\tTtlTradgVol\tCcy"
      })
  void shouldFindThePriceWhenHeadersAreAbbreviated(String header) throws IOException {
    String rows =
        "\n12/01/2024 00:00\t1\t2\t3\t1234.5\t4\tEUR\t\n15/01/2024 00:00\t1\t2\t3\t1240.25\t4\tEUR\t";
    assertEquals(ONE, show(read(header + rows)));
  }

  @Test
  void shouldNameTheUnknownColumnFirstWhenNoneIsKnownAsThePrice() {
    String text = "date,open,high,low,fin,vol\n2024-01-12,1,2,3,4,5\n2024-01-15,1,2,3,4,5\n";
    String message = assertThrows(InvalidInputException.class, () -> read(text)).getMessage();
    assertTrue(message.contains("the price: \"fin\""), message);
  }

  @ParameterizedTest
  @CsvSource({
    "'SYMBOL,SERIES,DATE1,CLOSE_PRICE', EQ, EQ, N5",
    "'SYMBOL, SERIES, DATE1, CLOSE_PRICE', EQ, BE, BL",
    "'TckrSymb,SctySrs,TradDt,ClsPric', SM, ST, W1",
    "'SECID,BOARDID,TRADEDATE,CLOSE', TQBR, TQBR, SMAL"
  })
  void shouldKeepTheOrdinaryShareWhenOtherSeriesShareItsSymbol(
      String header, String first, String later, String other) throws IOException {
    // A file for each day, as the exchange publishes them. On the last, only the other series
    // trades.
    Files.writeString(
        folder.resolve("1.csv"),
        "%s\nAAA,%s,12-Jan-2024,11000\nAAA,%s,12-Jan-2024,1234.5\nBBB,GB,12-Jan-2024,20\n"
            .formatted(header, other, first));
    Files.writeString(
        folder.resolve("2.csv"),
        "%s\nAAA,%s,15-Jan-2024,1240.25\nBBB,GB,15-Jan-2024,21.5\n".formatted(header, later));
    Files.writeString(
        folder.resolve("3.csv"), "%s\nAAA,%s,16-Jan-2024,11000\n".formatted(header, other));

    assertEquals(BOTH, show(PriceFiles.read(List.of(folder), ReadOptions.DETECT, notes::add)));
    assertTrue(notes.toString().contains("AAA (" + other + ")"), notes.toString());
  }

  @Test
  void shouldKeepTheOrdinaryShareWhenAFileOfOneAssetHasSeveralSeries() throws IOException {
    String text =
        "Date,series,close\n2024-01-12,EQ,1234.5\n2024-01-12,N5,9\n2024-01-15,EQ,1240.25\n2024-01-15,N5,9\n";
    assertEquals(ONE, show(read(text)));
  }

  @Test
  void shouldFindTheHeaderOfABhavcopyWhenItsFirstRowHasNoDate() throws IOException {
    String text = "SYMBOL,SERIES,DATE1,CLOSE_PRICE\nAAA,EQ,soon,7\nAAA,EQ,12-Jan-2024,8\n";
    assertEquals("2024-01-12 {AAA=8.0}", show(read(text)));
  }

  @Test
  void shouldTakeSeriesForSymbolsWhenNothingElseNamesThem() throws IOException {
    String text =
        "date,series,value\n2024-01-12,AAA,1234.5\n2024-01-12,BBB,20\n2024-01-15,AAA,1240.25\n2024-01-15,BBB,21.5\n";
    assertEquals(BOTH, show(read(text)));
  }

  @Test
  void shouldLeaveOutASymbolWhenItsSeriesDifferAndNoneIsAShare() throws IOException {
    PriceTable table =
        read(
            "symbol,series,date,close\nROAD,N1,2024-01-12,1000\nROAD,N2,2024-01-12,1200\nROAD,N2,2024-01-15,1201\nMILL,EQ,2024-01-12,80\n");
    assertEquals(List.of("MILL"), table.symbols());
    assertTrue(notes.toString().contains("ROAD (N1, N2)"), notes.toString());
  }

  @Test
  void shouldJoinDateAndTimeWhenTheyStandApart() throws IOException {
    PriceTable table =
        read(
            "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\nA,5,20240112,153500,1,2\nA,5,20240112,154000,1,3\n");
    assertEquals(Instant.parse("2024-01-12T15:40:00Z"), table.time(1));
    assertEquals(Map.of("A", 3.0), table.snapshot(1));
  }

  @ParameterizedTest
  @CsvSource({
    "ariva_wkn_716460_historic, ariva_wkn_716460_historic, 295, 2020-03-16, 89.76",
    "investing_sp500, investing_sp500, 2517, 2014-12-31, 2058.90",
    "nasdaq_HistoricalQuotes, nasdaq_HistoricalQuotes, 2517, 2010-06-03, 37.5886",
    "stooq_en_aapl_us_d, stooq_en_aapl_us_d, 10432, 1984-09-07, 0.0992653",
    "yahoo_0700.HK, yahoo_0700.HK, 1234, 2016-10-31, 203.20105",
    "yfinance_multirow_0005.HK, 0005.HK, 4149, 2009-01-02, 35.40070343017578"
  })
  void shouldReadARealExportWhenItIsUnedited(
      String file, String symbol, int rows, LocalDate firstDay, double firstPrice) {
    PriceTable table = PriceFiles.read(Shared.path("data/exports/" + file + ".csv"));
    assertEquals(rows, table.rows());
    assertEquals(firstDay, table.day(0));
    assertEquals(Map.of(symbol, firstPrice), table.snapshot(0));
  }

  @Test
  void shouldReadTermsWhenAnAssetFileIsSavedInAnotherLocale() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("assets.csv"),
            "My shares\n\nTicker;Lot size;Sector;Expected return;Divisible\n0005;1.000;Banks;7,5%;\nB;;;0,04;yes\n");
    assertEquals(
        Map.of(
            "0005",
            new AssetFile.Terms(1000.0, "Banks", 0.075, false),
            "B",
            new AssetFile.Terms(null, null, 0.04, true)),
        AssetFile.read(file, ReadOptions.DETECT, notes::add));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A,0,0.1", "A,many,0.1", "A,100,7", "A,100,0.1\nA,200,0.1"})
  void shouldNameTheLineWhenAnAssetsTermsAreInvalid(String rows) throws IOException {
    Path file =
        Files.writeString(folder.resolve("assets.csv"), "symbol,lotSize,expectedReturn\n" + rows);
    String message =
        assertThrows(
                InvalidInputException.class,
                () -> AssetFile.read(file, ReadOptions.DETECT, notes::add))
            .getMessage();
    assertTrue(message.contains("(line "), message);
  }

  /** Fills a row with its day, a return, and a price that is often the placeholder -99. */
  private static String tenDays(String row) {
    return IntStream.range(10, 20)
        .mapToObj(
            day -> row.formatted(day, (day % 2 == 0 ? "-0.0" : "0.0") + day, day < 15 ? -99 : 7))
        .collect(Collectors.joining("\n"));
  }

  private PriceTable read(String text) throws IOException {
    return read(text.getBytes(UTF_8), ReadOptions.DETECT);
  }

  private PriceTable read(byte[] bytes, ReadOptions options) throws IOException {
    return PriceFiles.read(
        List.of(Files.write(folder.resolve("prices.csv"), bytes)), options, notes::add);
  }

  private static String show(PriceTable table) {
    return IntStream.range(0, table.rows())
        .mapToObj(row -> table.day(row) + " " + table.snapshot(row))
        .collect(Collectors.joining(" "));
  }
}
