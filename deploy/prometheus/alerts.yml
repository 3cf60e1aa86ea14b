# Every instance reports the whole cluster's investors and guarded prices, so those take max, not sum.
groups:
  - name: rebalancer
    rules:
      - alert: RebalancerStopped
        expr: absent(rebalancer_ready == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No instance is processing events. Check the broker first.

      - alert: RebalancerInstanceDown
        expr: up{job="rebalancer"} == 0 or rebalancer_ready == 0
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is down or not ready."

      - alert: RebalancerReadsFailing
        expr: rebalancer_view_unserved_books > 0
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read {{ $value }} books, so its lists answer 503."

      - alert: RebalancerSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(rebalancer_tick_to_allocation_seconds_bucket[5m]))) > 10
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of allocations come more than 10 s after their tick. Add instances.

      - alert: RebalancerLagging
        expr: sum(rebalancer_consumer_lag_records) > 10000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} records wait to be read, so allocations answer old prices."

      - alert: RebalancerRejecting
        expr: sum(increase(rebalancer_rejections_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Records were refused. If one was a fill, an account is wrong. Read the rejections topic.

      - alert: RebalancerPricesGuarded
        expr: max by (market, state) (rebalancer_guarded_prices) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} assets of {{ $labels.market }} are {{ $labels.state }} and not traded."

      - alert: RebalancerInvestorsUnanswered
        expr: max by (status) (rebalancer_investors{status=~"WAITING|UNKNOWN"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} investors are {{ $labels.status }}. Their allocations say why."

      - alert: RebalancerOrderOld
        expr: max(rebalancer_oldest_open_order_seconds) > 900
        labels: {severity: warning}
        annotations:
          summary: >-
            An order has been open for {{ $value | humanizeDuration }}, and its account cannot trade.
            Ask the broker what became of it.

      - alert: RebalancerSchemaRegistryDown
        expr: max(rebalancer_schema_registry_wait_seconds) > 60
        labels: {severity: warning}
        annotations:
          summary: Records have waited {{ $value | humanizeDuration }} for the schema registry. The log says why.

      - alert: RebalancerRecordLagging
        expr: max(rebalancer_record_lag_seconds) > 60
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The record is {{ $value | humanizeDuration }} behind. Trading goes on. Check the database.
