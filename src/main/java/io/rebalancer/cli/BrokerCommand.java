package io.rebalancer.cli;

import io.rebalancer.stream.EmbeddedBroker;
import io.rebalancer.stream.Settings;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "broker",
    description = "Runs a one-node Kafka broker alone, for several instances of serve to share.")
final class BrokerCommand implements Callable<Integer> {
  @Mixin private BrokerOptions options = new BrokerOptions();

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = Settings.load(options.overrides());
    Logging.apply(settings);
    try (CloseStack resources = new CloseStack()) {
      resources.closeOnSignal();
      EmbeddedBroker broker = resources.add(new EmbeddedBroker(settings));
      broker.start();
      LoggerFactory.getLogger(BrokerCommand.class).info("Ready. Kafka is at {}.", broker.address());
      new CountDownLatch(1).await();
    }
    return 0;
  }
}
