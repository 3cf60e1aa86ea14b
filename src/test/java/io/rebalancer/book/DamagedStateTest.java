package io.rebalancer.book;

import static io.rebalancer.book.BookFixture.cash;
import static io.rebalancer.book.BookFixture.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.rebalancer.model.Account;
import io.rebalancer.model.Allocation;
import io.rebalancer.model.Status;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedStateTest {
  private final BookFixture fixture = BookFixture.open();

  @BeforeEach
  void subscribe() {
    fixture
        .send(terms().cash(10_000))
        .send(cash("d", "5000", fixture.later()))
        .send(terms("bob", "m").cash(10_000));
    fixture.allocations.clear();
  }

  private byte[] damage(String key) {
    return fixture.store.compute(key, (same, bytes) -> Arrays.copyOf(bytes, bytes.length / 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"i/ann", "j/2/ann"})
  void shouldServeOthersAndKeepTheValueUntilNewAccountComes(String key) {
    byte[] damaged = damage(key);
    fixture.restart().restart().tick("A", 20).send(BookFixture.market("A", "B", "C")).send(terms());
    fixture
        .send(cash("meanwhile", "1", fixture.later()))
        .pass(8 * BookFixture.DAY)
        .prices(20, 20, 50);

    assertThat(fixture.allocations)
        .extracting(Allocation::investorId, Allocation::status)
        .containsExactly(tuple("ann", Status.UNKNOWN), tuple("bob", Status.OPTIMAL));
    assertThat(fixture.failures).isNotEmpty().allMatch(failure -> failure.startsWith(key));
    assertThat(fixture.errors()).singleElement().asString().contains("cannot be read");
    assertThat(fixture.store.get(key)).isEqualTo(damaged);

    fixture.send(
        terms().account(new Account(10_000, List.of(), Instant.ofEpochMilli(BookFixture.START))));
    assertThat(fixture.errors())
        .hasSize(2)
        .last()
        .asString()
        .contains("accountAsOf", "cannot be read");

    fixture.failures.clear();
    fixture.send(terms().cash(15_001)).restart().drain();

    assertThat(fixture.last().capital()).isEqualTo(15_001);
    assertThat(fixture.last().stamp().sequence()).isEqualTo(4);
    assertThat(fixture.last().stamp().accountVersion()).isGreaterThan(2);
    assertThat(fixture.failures).isEmpty();
  }

  @Test
  void shouldKeepAccountAndUseNoSequenceAgainWhenOnlyAnswerIsDamaged() {
    damage("a/ann");
    fixture.restart().drain();

    assertThat(fixture.last().capital()).isEqualTo(15_000);
    assertThat(fixture.last().stamp().sequence()).isGreaterThan(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"m/m", "s/A"})
  void shouldNotOpenWhenAllInvestorsDependOnTheValue(String key) {
    damage(key);

    assertThatThrownBy(fixture::restart).hasMessageContaining("damaged");
  }
}
