package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.book.order.OrderStanding;
import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Position;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import io.rebalancer.web.http.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BookViewTest {
  private static final Instant NOON = Instant.parse("2024-05-06T12:00:00Z");

  private static final InvestorFilter EVERYONE = new InvestorFilter("", null, null);

  @TempDir Path folder;
  private BookView investors;
  private long offset;

  @BeforeEach
  void open() {
    investors = new BookView(0, folder);
  }

  @AfterEach
  void close() {
    investors.close();
    assertThat(folder).isEmptyDirectory();
  }

  private void apply(String id, byte[] allocation) {
    investors.putAllocation(
        id, allocation, OrderStanding.NONE, new RecordPosition(0, offset++, 1, true, true));
  }

  private byte[] solved(String id, long sequence, double capital) {
    return publish(
        new Allocation(
            id,
            "main",
            Status.OPTIMAL,
            new Allocation.Stamp(sequence, NOON, 1, "a"),
            capital,
            List.of(new Position("A", 1, 1, 5, 5, 0.5)),
            List.of(),
            new Allocation.Figures(0, 0, 5, 0.07, 4, 0.2),
            List.of(),
            new SolverReport(SolverMethod.AUTO, 3, 0.25, true, 1, 1),
            null,
            List.of()));
  }

  private byte[] waiting(String id) {
    return publish(
        new Allocation(
            id,
            "other",
            Status.WAITING,
            new Allocation.Stamp(1, null, 1, null),
            null,
            List.of(),
            List.of(),
            null,
            List.of(),
            null,
            new Diagnosis("No market."),
            List.of()));
  }

  private byte[] publish(Allocation allocation) {
    byte[] value = AllocationJson.write(allocation);
    apply(allocation.investorId(), value);
    return value;
  }

  private List<String> ids(String search, Status status, String column, boolean descending) {
    return new InvestorQuery(new InvestorFilter(search, status, null), column, descending)
        .select(investors.summaries(), null, 10).rows().stream()
            .map(AllocationSummary::investorId)
            .toList();
  }

  @Test
  void shouldFindEveryFigureBeforeThePositionsWhenAllocationJsonWroteIt() {
    solved("ada", 7, 10);

    assertThat(investors.history("ada").get(0))
        .isEqualTo(
            new AllocationSummary("ada", "main", Status.OPTIMAL, 7, NOON, 10, 0.07, 0.2, 0.25));
  }

  @Test
  void shouldGiveBackTheSameBytesWhenAShorterAllocationReplacesALongerOne() {
    solved("ada", 1, 10);
    byte[] shorter = waiting("ada");

    assertThat(investors.allocation("ada", EVERYONE)).isEqualTo(shorter);
  }

  @Test
  void shouldKeepOnlyTheTenNewestSummaries() {
    for (int sequence = 1; sequence <= 25; sequence++) {
      solved("ada", sequence, 10);
    }

    assertThat(investors.history("ada"))
        .extracting(AllocationSummary::sequence)
        .hasSize(10)
        .startsWith(25L)
        .endsWith(16L);
  }

  @Test
  void shouldCountEachInvestorOnceWhenStatusesChangeOrARecordIsUnreadable() {
    waiting("ada");
    solved("ada", 2, 10);
    solved("bea", 1, 10);
    apply("bea", null);
    assertThatThrownBy(() -> apply("ada", "{}".getBytes(UTF_8)))
        .isInstanceOf(UncheckedIOException.class);

    assertThat(
            List.of(investors.counts().get(Status.OPTIMAL), investors.counts().get(Status.WAITING)))
        .containsExactly(1, 0);
  }

  @Test
  void shouldSortAbsentFiguresLastInEitherOrder() {
    waiting("ada");
    solved("bea", 1, 20);
    solved("cy", 1, 10);

    assertThat(ids("", null, "capital", false)).containsExactly("cy", "bea", "ada");
    assertThat(ids("", null, "capital", true)).containsExactly("bea", "cy", "ada");
    assertThat(ids("", null, "asOf", true)).containsExactly("bea", "cy", "ada");
    assertThat(ids("A", Status.OPTIMAL, "investorId", true)).containsExactly("cy", "bea");
  }

  @Test
  void shouldKeepEveryValueApartWhenValuesGrowShrinkAndGo() {
    Random random = new Random(1);
    Map<String, byte[]> expected = new HashMap<>();
    for (int i = 0; i < 5000; i++) {
      String id = "investor-" + random.nextInt(50);
      byte[] account = random.nextInt(5) == 0 ? null : new byte[random.nextInt(3000)];
      if (account != null) {
        random.nextBytes(account);
      }
      investors.putAccount(id, account, new RecordPosition(0, i, 1, true, true));
      expected.put(id, account);
    }

    expected.forEach((id, account) -> assertThat(investors.account(id)).isEqualTo(account));
  }

  @Test
  void shouldNotGrowOnDiskWhenAnInvestorPublishesAgainAndAgain() throws IOException {
    solved("ada", 100, 10);
    waiting("bea");
    long size = Files.size(folder.resolve("book-0"));
    for (int sequence = 101; sequence < 1000; sequence++) {
      solved("ada", sequence, 10);
    }

    assertThat(Files.size(folder.resolve("book-0"))).isEqualTo(size);
  }

  @Test
  void shouldIgnoreAnOlderRecordThatIsReadLater() {
    byte[] older = waiting("ada");
    byte[] newer = solved("ada", 2, 10);
    waiting("bea");
    apply("bea", null);

    for (String id : List.of("ada", "bea")) {
      investors.putAllocation(
          id, older, OrderStanding.NONE, new RecordPosition(0, 0, 1, true, false));
      investors.putAllocation(
          id, older, OrderStanding.NONE, new RecordPosition(1, 99, 0, false, false));
    }

    assertThat(investors.allocation("ada", EVERYONE)).isEqualTo(newer);
    assertThat(investors.allocation("bea", EVERYONE)).isNull();
  }

  @Test
  void shouldGiveTheSameSummaryFromDiskAndAfterTravelWhenFiguresAreAbsent() {
    waiting("ada");
    AllocationSummary summary = investors.summaries().findAny().orElseThrow();

    assertThat(investors.history("ada")).containsExactly(summary);
    assertThat(Json.read(Json.write(summary), AllocationSummary.class)).isEqualTo(summary);
  }
}
