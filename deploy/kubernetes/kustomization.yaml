# Needs a Kafka cluster, a Secret named rebalancer that holds REBALANCER_API_TOKEN, and one named
# rebalancer-postgres that holds password.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - services.yaml
  - disruption-budget.yaml
  - postgres.yaml
images:
  - name: rebalancer
    newTag: 1.0.0
configMapGenerator:
  - name: rebalancer-settings
    literals:
      - REBALANCER_KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - REBALANCER_DATABASE_URL=jdbc:postgresql://rebalancer-postgres:5432/rebalancer
      - REBALANCER_DATABASE_USER=rebalancer
      # At most one stream thread can solve for each partition. Later, the repartition command changes the number.
      - REBALANCER_PARTITIONS=12
      - REBALANCER_REPLICATION_FACTOR=3
      # With 1, an acknowledged write can be lost if its broker fails.
      - REBALANCER_KAFKA_TOPIC_MIN_INSYNC_REPLICAS=2
      - REBALANCER_STANDBY_REPLICAS=1
      # Without a CPU limit the JVM sees all of the node's cores.
      - REBALANCER_THREADS=2
