package io.rebalancer.history.prices;

import io.rebalancer.history.csv.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** What a column holds, by its header in any of the usual languages. */
enum Field {
  ADJUSTED_CLOSE(
      """
      adjclose adjustedclose closeadj closeadjusted adjusted adj adjprice adjustedprice priceadj
      adjclosingprice adjustedclosingprice adjcloseprice adjustedcloseprice
      splitadjustedclose adjustednav 收盘价前复权 收盘价后复权 复权单位净值
      adjustmentclose adjschluss adjschlusskurs berschluss bereinigterschlusskurs
      schlusskursbereinigt bereinigterkurs angepassterschlusskurs clotureajustee clotureajuste
      coursdeclotureajuste coursajuste cierreajustado cierreajus cierreaj precioajustado
      preciodecierreajustado chiusuraaggiustata chiusurarettificata chiusuraadj
      fechamentoajustado aangepasteslotkoers 调整后收盘价 调整收盘价 复权收盘价 复权价 前复权收盘价
      后复权收盘价 經調整收市價 調整後收盤價 還原收盤價 調整後終値 調整済み終値 終値調整値 수정종가 수정주가
      скорректированнаяценазакрытия скоррзакрытие
      """),
  CLOSE(
      """
      close closing closeprice closingprice closelast lastclose pxlast priceclose prccd prccm schluss
      schlusskurs cloture coursdecloture fermeture cierre preciodecierre chiusura
      prezzodichiusura fechamento fecho slot slotkoers slutkurs sluttkurs stangningskurs lukkekurs
      zamkniecie kurszamkniecia kapanis 收盘 收盘价 收盤 收盤價 收市 收市價 收市价 終値 終値円 종가
      закрытие ценазакрытия clot clspric
      """),
  PRICE(
      """
      prc navpershare netassetvalue unitprice shareprice lầncuối derniercours ultimoprezzo ultimoprecio
      price prices last lastprice ltp settle settlement nav value quote kurs preis zuletzt letzter
      letzterkurs cours prix dernier precio ultimo cotizacion prezzo preco cotacao koers prijs
      laatste pris senaste cena ostatnio fiyat simdi 价格 價格 最新价 单位净值 股价 股價 価格 株価
      基準価額 가격 주가 현재가 цена
      """),
  /** The other numbers of a daily bar, such as open, high, low and volume. */
  OTHER(
      """
      sharesoutstanding opnpric hghpric lwpric
      open high low volume vol change changepercent chg pctchg bid ask mid vwap openint
      openinterest turnover amount trades dividend dividends splits stocksplits capitalgains
      prevclose previousclose preclose openprice highprice lowprice adjopen adjhigh adjlow
      adjvolume pxopen pxhigh pxlow pxvolume marketcap erster eroffnung eroffnungskurs hoch tief
      stuecke stucke volumen umsatz geld brief ouverture ouv haut bas plushaut plusbas apertura
      maximo minimo massimo abertura maxima minima var variacion hoog laag otwarcie najwyzszy
      najnizszy wolumen 开盘 开盘价 最高 最高价 最低 最低价 成交量 成交额 涨跌幅 前收盘 開盤價 最高價
      最低價 開市 始値 高値 安値 出来高 시가 고가 저가 거래량 открытие откр максимум макс минимум мин
      объем
      """),
  DATE(
      """
      opentime windowstart traddt date1
      date dates day datetime timestamp ts dt tradedate tradingdate tradingday pricedate asof
      asofdate datadate observationdate week month period unix epoch datum tag handelstag
      zeitstempel jour fecha data dato dag paivamaara tarih tanggal ngay 日期 交易日期 交易日 日付
      年月日 日時 날짜 일자 дата ημερομηνια
      """),
  TIME("time zeit uhrzeit heure hora ora tijd czas 时间 時間 時刻 시간 время"),
  SYMBOL(
      """
      symbol symbols sym ticker tickers tickersymbol tic ric code tscode stockcode secid kurzel
      symbole simbolo symbool codigo codice 代码 股票代码 证券代码 代號 股票代號 證券代號 コード
      tckrsymb 銘柄コード 종목코드 티커 тикер код символ
      """),
  /** The kind of security, where several share a symbol. */
  SERIES("series sctysrs boardid"),
  IDENTIFIER("isin wkn cusip sedol permno id assetid securityid"),
  NAME(
      """
      name asset instrument security stock company fund wertpapier aktie titel nom valeur nombre
      activo nome titolo ativo naam nazwa walor 名称 股票名称 名稱 銘柄 銘柄名 종목 종목명 название
      инструмент
      """),
  CURRENCY("currency ccy wahrung devise moneda valuta moeda waluta 币种 货币 通貨 통화 валюта"),
  LOT_SIZE(
      """
      lotsize lot lots boardlot roundlot tradingunit losgrosse losgroße quotite lote lotto 每手股数
      每手股數 単元株数 売買単位 매매단위 лот
      """),
  GROUP(
      "group sector gicssector gruppe sektor branche groupe secteur grupo settore 行业 行業 業種 업종 сектор"),
  EXPECTED_RETURN(
      "expectedreturn expectedreturns return mu erwarteterendite rendite rendement 预期收益率 期待収益率"),
  DIVISIBLE("divisible fractional teilbar"),
  UNKNOWN("");

  /** The price fields, in order of preference. */
  static final List<Field> PRICES = List.of(ADJUSTED_CLOSE, CLOSE, PRICE);

  static final List<Field> SYMBOLS = List.of(SYMBOL, IDENTIFIER, NAME);

  private static final int LONGEST_HEADER = 80;
  private static final Pattern BRACKETS = Pattern.compile("[(\\[][^)\\]]*[)\\]]");
  private static final Pattern UNIT =
      Pattern.compile("[ _](in )?(usd|eur|gbp|gbx|chf|jpy|cny|hkd|cad|aud|utc)$");
  private static final Map<String, Field> BY_WORD = new HashMap<>();

  static {
    for (Field field : values()) {
      Pattern.compile("\\s+")
          .splitAsStream(field.words)
          .forEach(word -> BY_WORD.put(Cells.key(word), field));
    }
  }

  private final String words;

  Field(String words) {
    this.words = words;
  }

  static Field of(String header) {
    if (header.length() > LONGEST_HEADER) {
      return UNKNOWN;
    }
    String text = Cells.toHalfWidth(header).toLowerCase(Locale.ROOT);
    String bare = UNIT.matcher(BRACKETS.matcher(text).replaceAll("").strip()).replaceFirst("");
    return BY_WORD.getOrDefault(Cells.key(text), BY_WORD.getOrDefault(Cells.key(bare), UNKNOWN));
  }

  boolean isPrice() {
    return PRICES.contains(this);
  }

  boolean isQuote() {
    return isPrice() || this == OTHER;
  }

  boolean isDate() {
    return this == DATE || this == TIME;
  }
}
