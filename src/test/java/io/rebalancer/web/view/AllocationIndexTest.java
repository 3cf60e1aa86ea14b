package io.rebalancer.web.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.json.AllocationJson;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Diagnosis;
import io.rebalancer.model.Position;
import io.rebalancer.model.SolverMethod;
import io.rebalancer.model.SolverReport;
import io.rebalancer.model.Status;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllocationIndexTest {
  private static final Instant NOON = Instant.parse("2024-05-06T12:00:00Z");

  private final AllocationIndex investors = new AllocationIndex();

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
    investors.apply(allocation.investorId(), value);
    return value;
  }

  private List<String> ids(String search, Status status, String column, boolean descending) {
    return new InvestorQuery(search, status, column, descending)
        .run(investors).stream().map(AllocationSummary::investorId).toList();
  }

  @Test
  void shouldFindEveryFigureBeforeThePositionsWhenAllocationJsonWroteIt() {
    solved("ada", 7, 10);

    assertThat(investors.find("ada").summary())
        .isEqualTo(
            new AllocationSummary("ada", "main", Status.OPTIMAL, 7, NOON, 10, 0.07, 0.2, 0.25));
  }

  @Test
  void shouldGiveBackTheSameBytesWhenAShorterAllocationReplacesALongerOne() {
    solved("ada", 1, 10);
    byte[] shorter = waiting("ada");

    assertThat(investors.find("ada").allocation()).isEqualTo(shorter);
  }

  @Test
  void shouldKeepOnlyTheTenNewestSummaries() {
    for (int sequence = 1; sequence <= 25; sequence++) {
      solved("ada", sequence, 10);
    }

    assertThat(investors.find("ada").recent())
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
    investors.apply("bea", null);
    assertThatThrownBy(() -> investors.apply("ada", "{}".getBytes(UTF_8)))
        .isInstanceOf(UncheckedIOException.class);

    assertThat(List.of(investors.count(Status.OPTIMAL), investors.count(Status.WAITING)))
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
}
