package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rebalancer.web.http.Json;
import io.rebalancer.web.view.LoadReport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class PendingRepliesTest {
  private static final BookReply REPLY =
      new BookReply(BookReply.VERSION, List.of("id"), List.of("A"), null, 0);

  private final PendingReplies replies = new PendingReplies();

  @Test
  void shouldTakeOnlyTheReplyOfItsOwnAttemptAndBook() {
    var reply = replies.expect("second", 1, Duration.ofMinutes(1));

    replies.complete(BookReply.key("first", 1), REPLY.encode());
    replies.complete(BookReply.key("second", 0), REPLY.encode());
    assertThat(reply).isNotDone();

    replies.complete(BookReply.key("second", 1), REPLY.encode());
    assertThat(reply).isCompletedWithValue(REPLY);
  }

  @Test
  void shouldFailWhenNoReplyComes() {
    assertThatThrownBy(replies.expect("lost", 0, Duration.ofMillis(1))::join)
        .hasCauseInstanceOf(TimeoutException.class);
  }

  @Test
  void shouldLookToAnOlderInstanceLikeALoadReportThatSaysNothing() {
    LoadReport report = Json.read(REPLY.encode(), LoadReport.class);

    assertThat(report.seconds()).isZero();
    assertThat(report.version()).isGreaterThanOrEqualTo(LoadReport.FIRST_WITH_QUERIES);
  }
}
