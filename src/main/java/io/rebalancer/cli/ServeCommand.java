package io.rebalancer.cli;

import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description = "Runs the service: prices, markets and accounts in, allocations out.",
    footer = "%nOther settings come from config/rebalancer.properties and REBALANCER_* variables.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private ServeOptions options = new ServeOptions();

  @Override
  public Integer call() {
    Service.startUntilSignal(options.settings(Map.of())).runUntilStopped();
    return 0;
  }
}
