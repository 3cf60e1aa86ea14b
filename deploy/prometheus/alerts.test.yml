# promtool test rules alerts.test.yml: each alert is quiet just before it is due, and then fires.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: one instance fails, then the other loses the broker
    interval: 1m
    input_series:
      - {series: 'up{job="rebalancer",instance="a"}', values: 1 0x20}
      - {series: 'up{job="rebalancer",instance="b"}', values: 1x21}
      - {series: 'rebalancer_ready{job="rebalancer",instance="a"}', values: 1 stale}
      - {series: 'rebalancer_ready{job="rebalancer",instance="b"}', values: 1x9 0x11}
    alert_rule_test:
      - {eval_time: 3m, alertname: RebalancerInstanceDown}
      - eval_time: 4m
        alertname: RebalancerInstanceDown
        exp_alerts:
          - &a-is-down
            exp_labels: {severity: warning, job: rebalancer, instance: a}
            exp_annotations: {summary: a is down or not ready.}
      - eval_time: 13m
        alertname: RebalancerInstanceDown
        exp_alerts:
          - *a-is-down
          - exp_labels: {severity: warning, job: rebalancer, instance: b}
            exp_annotations: {summary: b is down or not ready.}
      - {eval_time: 10m, alertname: RebalancerStopped}
      - eval_time: 11m
        alertname: RebalancerStopped
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No instance is processing events. Check the broker first.}

  - name: load outgrows the instances
    interval: 1m
    input_series:
      - {series: 'rebalancer_tick_to_allocation_seconds_bucket{le="10.0"}', values: 0+100x10 1050+50x10}
      - {series: 'rebalancer_tick_to_allocation_seconds_bucket{le="30.0"}', values: 0+100x21}
      - {series: 'rebalancer_tick_to_allocation_seconds_bucket{le="+Inf"}', values: 0+100x21}
      - {series: 'rebalancer_consumer_lag_records{instance="a"}', values: 5000x10 6000x10}
      - {series: 'rebalancer_consumer_lag_records{instance="b"}', values: 5000x21}
    alert_rule_test:
      - {eval_time: 15m, alertname: RebalancerSlow}
      - eval_time: 16m
        alertname: RebalancerSlow
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 1% of allocations come more than 10 s after their tick. Add instances.
      - {eval_time: 15m, alertname: RebalancerLagging}
      - eval_time: 16m
        alertname: RebalancerLagging
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: 11000 records wait to be read, so allocations answer old prices.

  - name: one record is refused, and a restart is not taken for another
    interval: 1m
    input_series:
      - {series: rebalancer_rejections_total, values: 3x4 4x14 0x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: RebalancerRejecting}
      - eval_time: 5m
        alertname: RebalancerRejecting
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Records were refused. If one was a fill, an account is wrong. Read the rejections topic.
      - {eval_time: 22m, alertname: RebalancerRejecting}

  - name: two instances report the same prices and investors
    interval: 1m
    input_series:
      - {series: 'rebalancer_guarded_prices{instance="a",market="jp",state="suspect"}', values: 2x20}
      - {series: 'rebalancer_guarded_prices{instance="b",market="jp",state="suspect"}', values: 2x20}
      - {series: 'rebalancer_guarded_prices{instance="a",market="jp",state="stale"}', values: 0x20}
      - {series: 'rebalancer_investors{instance="a",status="WAITING"}', values: 7x20}
      - {series: 'rebalancer_investors{instance="b",status="WAITING"}', values: 7x20}
      - {series: 'rebalancer_investors{instance="a",status="HOLD"}', values: 90x20}
    alert_rule_test:
      - {eval_time: 14m, alertname: RebalancerPricesGuarded}
      - eval_time: 15m
        alertname: RebalancerPricesGuarded
        exp_alerts:
          - exp_labels: {severity: warning, market: jp, state: suspect}
            exp_annotations: {summary: 2 assets of jp are suspect and not traded.}
      - {eval_time: 14m, alertname: RebalancerInvestorsUnanswered}
      - eval_time: 15m
        alertname: RebalancerInvestorsUnanswered
        exp_alerts:
          - exp_labels: {severity: warning, status: WAITING}
            exp_annotations: {summary: 7 investors are WAITING. Their allocations say why.}

  - name: two books have no holder within reach
    interval: 1m
    input_series:
      - {series: 'rebalancer_view_unserved_books{instance="a"}', values: 0 2x5}
    alert_rule_test:
      - {eval_time: 3m, alertname: RebalancerReadsFailing}
      - eval_time: 4m
        alertname: RebalancerReadsFailing
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "a cannot read 2 books, so its lists answer 503."}

  - name: one instance's orders end quickly, and one of the other's stays open until a trader ends it
    interval: 1m
    input_series:
      - {series: 'rebalancer_oldest_open_order_seconds{instance="a"}', values: 50x25}
      - {series: 'rebalancer_oldest_open_order_seconds{instance="b"}', values: 0+60x20 0x4}
    alert_rule_test:
      - {eval_time: 15m, alertname: RebalancerOrderOld}
      - eval_time: 16m
        alertname: RebalancerOrderOld
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: An order has been open for 16m 0s, and its account cannot trade. Ask the broker what became of it.
      - {eval_time: 21m, alertname: RebalancerOrderOld}

  - name: the schema registry is down for three minutes
    interval: 1m
    input_series:
      - {series: 'rebalancer_schema_registry_wait_seconds{instance="a"}', values: 0+60x3 0x2}
    alert_rule_test:
      - {eval_time: 1m, alertname: RebalancerSchemaRegistryDown}
      - eval_time: 2m
        alertname: RebalancerSchemaRegistryDown
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Records have waited 2m 0s for the schema registry. The log says why.}
      - {eval_time: 4m, alertname: RebalancerSchemaRegistryDown}

  - name: the database is down for ten minutes, and the record then catches up
    interval: 1m
    input_series:
      - {series: 'rebalancer_record_lag_seconds{instance="a"}', values: 0+60x10 0x4}
      - {series: 'rebalancer_record_lag_seconds{instance="b"}', values: 0+60x10 0x4}
    alert_rule_test:
      - {eval_time: 6m, alertname: RebalancerRecordLagging}
      - eval_time: 7m
        alertname: RebalancerRecordLagging
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: The record is 7m 0s behind. Trading goes on. Check the database.}
      - {eval_time: 11m, alertname: RebalancerRecordLagging}
