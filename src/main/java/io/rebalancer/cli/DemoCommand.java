package io.rebalancer.cli;

import io.rebalancer.demo.Demo;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Runs the service with a simulated market, investors and broker.",
    footer =
        "%nIts data is kept in data/demo, apart from that of serve, unless --data-dir says otherwise.")
final class DemoCommand implements Callable<Integer> {
  @Mixin private ServeOptions options = new ServeOptions();

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    spec.commandLine().getErr().println("Starting, which takes a few seconds.");
    Service service =
        Service.startUntilSignal(
            options.settings(Map.of("data-dir", "data/demo", "log.level", "WARN")));
    try (service) {
      Demo demo =
          new Demo(
              service.clients(),
              service.topics(),
              service.producer(),
              service.runtime().wireOutput(),
              line -> out.println(Terminal.escape(line)));
      demo.start(service.url());
      service.runUntilStopped(demo);
    }
    return 0;
  }
}
