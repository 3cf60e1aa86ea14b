package io.rebalancer.record;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Supplier;

/** A feeder's gauges. They are absent while the record is off. */
final class RecordMeters {
  private final MeterRegistry registry;
  private List<Gauge> gauges = List.of();

  RecordMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  void show(RecordFeeder feeder) {
    gauges =
        List.of(
            gauge("lag.records", "Records that wait for the database", feeder::lagRecords),
            gauge("lag.seconds", "The age of the oldest record that waits", feeder::lagSeconds),
            gauge("gaps", "How often entries were found missing from the record", feeder::gaps));
  }

  private Gauge gauge(String name, String help, Supplier<Number> level) {
    return Gauge.builder("rebalancer.record." + name, level).description(help).register(registry);
  }

  void hide() {
    gauges.forEach(registry::remove);
  }
}
