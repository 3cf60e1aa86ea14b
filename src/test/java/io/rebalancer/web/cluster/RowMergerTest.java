package io.rebalancer.web.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.Status;
import io.rebalancer.web.view.AllocationSummary;
import io.rebalancer.web.view.InvestorFilter;
import io.rebalancer.web.view.InvestorQuery;
import io.rebalancer.web.view.Selection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowMergerTest {
  private static final int ROWS = 20_000;
  private static final int LIMIT = 100;

  private int rowsSent;

  /** The skewed parts differ in size, and each has a range of capitals to itself. */
  @ParameterizedTest
  @CsvSource({"1, false", "3, false", "3, true", "40, false", "40, true"})
  void shouldGiveThePagesOfOneSortedListAndFetchFewRows(int instances, boolean skewed) {
    Random random = new Random(instances);
    List<List<AllocationSummary>> parts =
        IntStream.range(0, instances)
            .<List<AllocationSummary>>mapToObj(i -> new ArrayList<>())
            .toList();
    for (int i = 0; i < ROWS; i++) {
      int capital = random.nextInt(1000);
      int part = skewed ? capital * capital * instances / 1_000_000 : random.nextInt(instances);
      parts
          .get(part)
          .add(new AllocationSummary("id-" + i, "m", Status.HOLD, 1, null, capital, 0, 0, 0));
    }
    List<AllocationSummary> sorted =
        parts.stream()
            .flatMap(List::stream)
            .sorted(
                Comparator.comparingDouble(AllocationSummary::capital)
                    .reversed()
                    .thenComparing(AllocationSummary::investorId))
            .toList();
    InvestorQuery query = new InvestorQuery(new InvestorFilter("", null, null), "capital", true);
    RowMerger<AllocationSummary> merger =
        new RowMerger<>(
            query.order(),
            (after, count, stride) ->
                parts.stream()
                    .map(part -> sent(query.select(part.stream(), after, count).sample(stride)))
                    .toList());

    for (int offset : new int[] {0, 1, 2000, 2001, 12_345, ROWS - 1, ROWS, Integer.MAX_VALUE}) {
      rowsSent = 0;
      Selection<AllocationSummary> page = merger.atOffset(offset, LIMIT);

      assertThat(page.rows()).isEqualTo(sorted.stream().skip(offset).limit(LIMIT).toList());
      assertThat(page.total()).isEqualTo(ROWS);
      assertThat(rowsSent).isLessThan(instances * 2500);
    }
    assertThat(merger.after(sorted.get(776), LIMIT))
        .isEqualTo(new Selection<>(sorted.subList(777, 777 + LIMIT), ROWS, 777));
  }

  private Selection<AllocationSummary> sent(Selection<AllocationSummary> part) {
    rowsSent += part.rows().size();
    return part;
  }
}
