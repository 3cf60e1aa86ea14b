global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: rebalancer
    metrics_path: /prometheus
    static_configs:
      - targets: ["rebalancer-1:8080", "rebalancer-2:8080"]
