apiVersion: 1
providers:
  - name: Rebalancer
    type: file
    options:
      path: /etc/grafana/dashboards
