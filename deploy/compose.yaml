# Kafka, PostgreSQL, two instances, Prometheus and Grafana on one machine. Every port is on loopback.

x-settings: &settings
  REBALANCER_KAFKA_BOOTSTRAP_SERVERS: kafka:19092
  REBALANCER_STANDBY_REPLICAS: "1"
  REBALANCER_API_TOKEN: ${REBALANCER_API_TOKEN:?set it to a long random text}
  REBALANCER_DATABASE_URL: jdbc:postgresql://postgres:5432/rebalancer
  REBALANCER_DATABASE_USER: rebalancer
  REBALANCER_DATABASE_PASSWORD: &database-password ${REBALANCER_DATABASE_PASSWORD:?set it to a long random text, and keep it}

x-instance: &instance
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  depends_on:
    kafka:
      condition: service_healthy
    # Not service_healthy: trading goes on while the database is down.
    postgres:
      condition: service_started
  mem_limit: 1g
  restart: unless-stopped
  stop_grace_period: 30s

services:
  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # The service creates its topics, with the compaction and record size that they need.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # One broker can hold only one replica.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:19092", "--list"]
      interval: 15s
      timeout: 15s
      start_period: 30s
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: rebalancer
      POSTGRES_USER: rebalancer
      # It is read only when the volume is new.
      POSTGRES_PASSWORD: *database-password
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens only on a Unix socket.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "rebalancer"]
      interval: 10s
      timeout: 5s
      start_period: 30s
    restart: unless-stopped

  rebalancer-1:
    <<: *instance
    environment:
      <<: *settings
      REBALANCER_HTTP_ADVERTISED_URL: http://rebalancer-1:8080
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["rebalancer-1:/data"]

  rebalancer-2:
    <<: *instance
    environment:
      <<: *settings
      REBALANCER_HTTP_ADVERTISED_URL: http://rebalancer-2:8080
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["rebalancer-2:/data"]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it for the user admin}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/rebalancer.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  kafka:
  postgres:
  rebalancer-1:
  rebalancer-2:
  prometheus:
