package io.rebalancer.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;

class ServiceExceptionTest {

  @Test
  void shouldKeepTheCauseAndEndTheMessageWithTheRootCause() {
    Exception failure = new ExecutionException(new IOException(" The disk\n is full. "));

    assertThat(new ServiceException("Cannot write", failure))
        .hasMessage("Cannot write: The disk is full.")
        .cause()
        .isSameAs(failure);
  }

  @Test
  void shouldNameTheTypeWhenTheRootCauseHasNoMessage() {
    assertThat(new ServiceException("Cannot write", new IOException()))
        .hasMessage("Cannot write: IOException.");
  }

  @Test
  void shouldKeepTheWholeInnerMessageWhenOneWrapsAnother() {
    Exception inner = new ServiceException("Cannot listen", new IOException("Permission denied"));

    assertThat(new ServiceException("The broker could not start", new ExecutionException(inner)))
        .hasMessage("The broker could not start: Cannot listen: Permission denied.");
  }
}
