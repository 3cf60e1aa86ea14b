package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CommitWatchTest {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private long seconds;
  private final CommitWatch watch = new CommitWatch(() -> Duration.ofSeconds(seconds).toNanos());

  private void failOnce() {
    watch.begun("stuck");
    seconds += 32;
    watch.aborted("stuck");
    for (int i = 0; i < 200; i++) {
      seconds++;
      watch.restoring("stuck");
    }
  }

  @Test
  void shouldCountFromFirstAttemptWhenOneThreadIsAbortedAgainAndAgain() {
    failOnce();
    watch.begun("sound");
    watch.committed("sound");
    assertThat(watch.stalledFor(MINUTE)).isFalse();

    failOnce();
    assertThat(watch.stalledFor(MINUTE)).isTrue();

    watch.begun("stuck");
    watch.committed("stuck");
    assertThat(watch.stalledFor(Duration.ZERO)).isFalse();
  }

  @Test
  void shouldGoOnCountingWhenFailedThreadIsReplaced() {
    failOnce();
    watch.begun("successor");
    seconds += 30;

    assertThat(watch.stalledFor(MINUTE)).isTrue();
  }

  @Test
  void shouldRecoverWhenThreadHasNothingLeftToCommit() {
    failOnce();
    seconds += 600;
    assertThat(watch.stalledFor(MINUTE)).isFalse();

    watch.begun("stuck");
    assertThat(watch.stalledFor(MINUTE)).isFalse();
    seconds += 61;
    assertThat(watch.stalledFor(MINUTE)).isTrue();
  }
}
