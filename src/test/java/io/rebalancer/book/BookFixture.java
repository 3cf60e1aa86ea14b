package io.rebalancer.book;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rebalancer.book.event.CashMovement;
import io.rebalancer.book.event.Event;
import io.rebalancer.book.event.Fill;
import io.rebalancer.book.event.MarketUpdate;
import io.rebalancer.book.event.ModelUpdate;
import io.rebalancer.book.event.PriceUpdate;
import io.rebalancer.book.event.SourceRecord;
import io.rebalancer.book.event.SubscriptionUpdate;
import io.rebalancer.book.event.Tick;
import io.rebalancer.book.investor.AccountView;
import io.rebalancer.book.investor.InvestorState;
import io.rebalancer.book.investor.InvestorStorage;
import io.rebalancer.book.ledger.GainsPage;
import io.rebalancer.book.ledger.GainsReport;
import io.rebalancer.book.ledger.RealisedGain;
import io.rebalancer.book.market.MarketQuotes;
import io.rebalancer.book.order.ApprovalResult;
import io.rebalancer.book.order.OrderBatch;
import io.rebalancer.book.order.OrderOutcome;
import io.rebalancer.book.schedule.BookSolver;
import io.rebalancer.book.state.HeapQuota;
import io.rebalancer.book.state.StateEntry;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.json.MarketJson;
import io.rebalancer.json.ModelJson;
import io.rebalancer.json.SubscriptionDocument;
import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Charge;
import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Market;
import io.rebalancer.model.Objective;
import io.rebalancer.model.Policy;
import io.rebalancer.model.Problem;
import io.rebalancer.model.Side;
import io.rebalancer.model.Status;
import io.rebalancer.model.Subscription;
import io.rebalancer.model.Trade;
import io.rebalancer.solver.Effort;
import io.rebalancer.solver.Solver;
import io.rebalancer.store.GainsCodec;
import io.rebalancer.store.StateCodec;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * A book with a manual clock, an in-memory store to restart from, and a log of its output. Unless
 * told otherwise, it unloads every account before each event and each step.
 */
final class BookFixture implements BookOutput {
  static final long START = Instant.parse("2026-03-02T09:00:00Z").toEpochMilli();
  static final long HOUR = 3_600_000;
  static final long DAY = 24 * HOUR;

  /** The investor of most tests. */
  static final String ANN = "ann";

  record Rejection(long offset, String error) {}

  final List<Allocation> allocations = new ArrayList<>();
  final List<Long> dueSince = new ArrayList<>();
  final List<String> unsubscribed = new ArrayList<>();
  final List<Rejection> rejections = new ArrayList<>();
  final List<String> failures = new ArrayList<>();
  final Map<String, AccountView> accounts = new HashMap<>();
  final List<AccountView> accountLog = new ArrayList<>();
  final Map<String, byte[]> store = new TreeMap<>();
  final GainsReport report = new GainsReport();
  final List<GainsPage> pages = new ArrayList<>();
  final List<String> writes = new ArrayList<>();
  final List<OrderBatch> batches = new ArrayList<>();
  final List<OrderOutcome> outcomes = new ArrayList<>();
  final List<ApprovalResult> approvals = new ArrayList<>();
  boolean takesOrders = true;
  long now = START;
  long offset;
  int reads;
  int maxStateBytes = Integer.MAX_VALUE;
  Book book;

  private InvestorStorage storage = new InvestorStorage(this::read, new HeapQuota(0), 0);
  private final BookSettings settings;
  private final BookSolver solver;

  BookFixture() {
    this(BookSettings.repeatable(200_000));
  }

  /** With the real solver, whose warm starts are audited. */
  BookFixture(BookSettings settings) {
    this(settings.withWarmStartAudit(true), BookSolver.of(new Solver()));
  }

  /** With a stand-in for the solver, which gets no warm start. */
  BookFixture(BookSettings settings, BiFunction<Problem, Effort, Allocation> solver) {
    this(settings, (problem, effort, warmStart) -> solver.apply(problem, effort));
  }

  BookFixture(BookSettings settings, BookSolver solver) {
    this.settings = settings;
    this.solver = solver;
    restart();
  }

  /** A book with market m at prices A 10, B 20 and C 50. */
  static BookFixture open() {
    return open("\"maxStaleShare\": 0.4");
  }

  static BookFixture open(String guards) {
    return new BookFixture().send(named("m", guards, "A", "B", "C")).prices(10, 20, 50);
  }

  /** Uncorrelated assets in lots of 10, in pounds. Each returns more than the one before. */
  static Market named(String id, String guards, String... symbols) {
    List<String> assets = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < symbols.length; i++) {
      assets.add(
          "{\"symbol\": \"%s\", \"expectedReturn\": 0.%02d, \"lotSize\": 10}"
              .formatted(symbols[i], 6 + 2 * i));
      rows.add("[" + "0, ".repeat(i) + "0.0" + (4 + i) + "]");
    }
    String json =
        "{\"marketId\": \"%s\", \"currency\": \"GBP\", \"assets\": %s, \"covariance\": %s, \"guards\": {%s}}";
    return MarketJson.read(json.formatted(id, assets, rows, guards).getBytes(UTF_8));
  }

  static Market market(String... symbols) {
    return named("m", "\"maxStaleShare\": 0.4", symbols);
  }

  /** Market m with no risk model and no expected returns, in single shares. */
  static Market plain(String... symbols) {
    String assets = Stream.of(symbols).map("{\"symbol\": \"%s\"}"::formatted).toList().toString();
    return MarketJson.read(
        "{\"marketId\": \"m\", \"assets\": %s, \"guards\": {\"maxStaleShare\": 0.4}}"
            .formatted(assets)
            .getBytes(UTF_8));
  }

  /** Terms that track 60/30/10 by an objective, for a fee of 1 a trade. */
  static Subscription.Builder tracking() {
    return Subscription.builder(ANN, "m")
        .benchmark(new TreeMap<>(Map.of("A", 0.6, "B", 0.3, "C", 0.1)))
        .objective(Objective.of(1))
        .fees(List.of(Charge.builder().perOrder(1).build()));
  }

  /** Terms without an account. */
  static Subscription.Builder terms() {
    return terms(ANN, "m");
  }

  static Subscription.Builder terms(String investorId, String marketId) {
    return Subscription.builder(investorId, marketId).targetReturn(0.05);
  }

  static Subscription.Builder always() {
    return terms().policy(new Policy(Policy.Publish.ALWAYS, null, 0));
  }

  static Fill fill(String id, Side side, String symbol, double shares, double price, long time) {
    return new Fill(
        id,
        ANN,
        symbol,
        side,
        BigDecimal.valueOf(shares),
        BigDecimal.valueOf(price),
        BigDecimal.ZERO,
        BigDecimal.ZERO,
        time);
  }

  /** A purchase of A at 10, with a fee and a tax of a tenth of the fee. */
  static Fill purchase(String id, int shares, String fee, long time) {
    BigDecimal paid = new BigDecimal(fee);
    return new Fill(
        id,
        ANN,
        "A",
        Side.BUY,
        BigDecimal.valueOf(shares),
        BigDecimal.TEN,
        paid,
        paid.movePointLeft(1),
        time);
  }

  static CashMovement cash(String id, String amount, long time) {
    return new CashMovement(id, ANN, new BigDecimal(amount), time);
  }

  static PriceUpdate split(String symbol, double ratio, double price, long time) {
    return PriceUpdate.of(new Tick(symbol, price, time, null, false, BigDecimal.valueOf(ratio)));
  }

  /** Moves the clock on by a second, and gives the new time. */
  long later() {
    now += 1_000;
    return now;
  }

  /** Applies an event without answering anyone. */
  BookFixture apply(Event event) {
    return apply(event, now);
  }

  BookFixture apply(Event event, long recordTimestamp) {
    book.apply(
        event,
        new SourceRecord("in", 0, ++offset, null, "record " + offset, false, recordTimestamp));
    return this;
  }

  BookFixture send(Event event) {
    return apply(event).drain();
  }

  BookFixture send(Market market) {
    return send(new MarketUpdate(market, later()));
  }

  BookFixture send(Subscription.Builder subscription) {
    return send(new SubscriptionUpdate(subscription.build(), later()));
  }

  /** Sends a model, written with single quotes. */
  BookFixture model(String json) {
    return send(new ModelUpdate(ModelJson.read(json.replace('\'', '"').getBytes(UTF_8)), later()));
  }

  /** Sends ann's subscription in market m with these fields, written with single quotes. */
  BookFixture subscribe(String fields) {
    return send(subscription(ANN, fields, later()));
  }

  static SubscriptionUpdate subscription(String investorId, String fields, long time) {
    String json = ("{'marketId': 'm', " + fields + "}").replace('\'', '"');
    return SubscriptionDocument.read(json.getBytes(UTF_8), investorId).toEvent(time);
  }

  BookFixture tick(String symbol, double price) {
    return send(PriceUpdate.of(new Tick(symbol, price, later())));
  }

  BookFixture prices(double a, double b, double c) {
    return send(PriceUpdate.snapshot(new TreeMap<>(Map.of("A", a, "B", b, "C", c)), later()));
  }

  /** Reports a trade as done, with its fee and tax. */
  BookFixture execute(Trade trade) {
    return send(
        new Fill(
            "fill-" + offset,
            ANN,
            trade.symbol(),
            trade.side(),
            BigDecimal.valueOf(trade.shares()),
            BigDecimal.valueOf(trade.value() / trade.shares()),
            BigDecimal.valueOf(trade.fee()),
            BigDecimal.valueOf(trade.tax()),
            later()));
  }

  BookFixture pass(long millis) {
    now += millis;
    return drain();
  }

  BookFixture drain() {
    book.drain();
    return this;
  }

  /** Restarts as a book that never unloads an account, as in a backtest. */
  BookFixture keepingAllInHeap() {
    storage = null;
    return restart();
  }

  /** Restarts as a book that keeps the accounts that fit in the quota. */
  BookFixture with(HeapQuota quota) {
    storage = new InvestorStorage(this::read, quota, 0);
    return restart();
  }

  private StateEntry read(String key) {
    reads++;
    return StateCodec.decode(store.get(key));
  }

  /** As after a crash: all that is left is the bytes in the store. */
  BookFixture restart() {

    book = new Book(settings, () -> Instant.ofEpochMilli(now), this, storage, solver);
    List<StateEntry> pieces = new ArrayList<>();
    store.forEach(
        (key, bytes) -> {
          try {
            pieces.add(StateCodec.decode(bytes));
          } catch (IllegalStateException e) {
            if (!book.restoreDamaged(key, e.getMessage())) {
              throw e;
            }
          }
        });
    book.restore(pieces);
    return this;
  }

  Allocation last() {
    return allocations.get(allocations.size() - 1);
  }

  Status status() {
    return last().status();
  }

  String message() {
    return last().diagnosis().message();
  }

  Subscription subscription() {
    return accounts.get(ANN).subscription();
  }

  Account account() {
    return subscription().account();
  }

  List<RealisedGain> gains() {
    return List.copyOf(report.gains().values());
  }

  List<String> errors() {
    return rejections.stream().map(Rejection::error).toList();
  }

  MarketQuotes.Price quote(String symbol) {
    return book.quotes("m").prices().stream()
        .filter(price -> price.symbol().equals(symbol))
        .findAny()
        .orElseThrow();
  }

  @Override
  public void allocation(Allocation allocation, long since) {
    allocations.add(allocation);
    dueSince.add(since);
  }

  @Override
  public boolean takesOrders() {
    return takesOrders;
  }

  @Override
  public Allocation asPublished(Allocation allocation, Market market) {
    return AllocationJson.read(AllocationJson.write(allocation));
  }

  @Override
  public String versionOf(Market market) {
    return Integer.toHexString(Arrays.hashCode(MarketJson.write(market)));
  }

  @Override
  public void ordersSent(OrderBatch batch) {
    batches.add(batch);
  }

  @Override
  public void orderEnded(OrderOutcome outcome) {
    outcomes.add(outcome);
  }

  @Override
  public void approvalAnswered(ApprovalResult result) {
    approvals.add(result);
  }

  @Override
  public void unsubscribed(String investorId) {
    unsubscribed.add(investorId);
  }

  @Override
  public void rejected(SourceRecord source, String error) {
    rejections.add(new Rejection(source.offset(), error));
  }

  @Override
  public void priceRefused(SourceRecord source, String error) {
    rejected(source, error);
  }

  @Override
  public void modelRefused(SourceRecord source, String error) {
    rejected(source, error);
  }

  @Override
  public void account(String investorId, AccountView view) {
    accountLog.add(view);
    accounts.compute(investorId, (key, old) -> view);
  }

  @Override
  public void checkRecordSize(InvestorState state) {
    if (maxStateBytes < Integer.MAX_VALUE && StateCodec.encode(state).length > maxStateBytes) {
      throw new InvalidInputException("value", "is too large");
    }
  }

  @Override
  public void gains(String investorId, GainsPage page) {
    pages.add(page);
    report.add(GainsCodec.decode(GainsCodec.encode(page)));
  }

  @Override
  public void store(String key, StateEntry value) {
    if (value instanceof InvestorState state && !fits(state)) {
      throw new AssertionError(key + " is too large to store");
    }
    writes.add(key);
    store.compute(key, (same, old) -> value == null ? null : StateCodec.encode(value));
  }

  @Override
  public void damaged(String key, String error) {
    failures.add(key + ": " + error);
  }

  @Override
  public void failed(String investorId, Throwable cause) {
    failures.add(investorId + ": " + cause.getMessage());
  }
}
