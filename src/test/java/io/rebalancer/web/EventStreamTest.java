package io.rebalancer.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.http.sse.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventStreamTest {
  private final EventStream stream = new EventStream(100);

  @Test
  void shouldDeliverEverythingInOrderWhenTheReaderKeepsUp() {
    List<String> sent = IntStream.range(0, 1000).mapToObj(String::valueOf).toList();
    List<String> read = new ArrayList<>();
    stream.events().subscribe(event -> read.add(event.getData()));

    sent.forEach(data -> stream.send(Event.of(data)));

    assertThat(read).isEqualTo(sent);
  }

  @Test
  void shouldDropTheBacklogAndSaySoWhenTheReaderStalls() {
    long taken =
        IntStream.range(0, 1000).takeWhile(i -> stream.send(Event.of("123456789"))).count();

    assertThat(taken).isEqualTo(11);
    assertThat(stream.events().map(Event::getName).collectList().block(Duration.ofSeconds(30)))
        .containsExactly("overflow");
  }

  @Test
  void shouldTakeOneEventWhenItAloneIsAboveTheLimit() {
    assertThat(stream.send(Event.of("x".repeat(1000)))).isTrue();
  }
}
