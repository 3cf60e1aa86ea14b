# Needs a Kafka cluster, and a Secret named rebalancer that holds REBALANCER_API_TOKEN.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - services.yaml
  - disruption-budget.yaml
images:
  - name: rebalancer
    newTag: 1.0.0
configMapGenerator:
  - name: rebalancer-settings
    literals:
      - REBALANCER_KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      # At most one stream thread can solve for each partition. Later, the repartition command changes the number.
      - REBALANCER_PARTITIONS=12
      - REBALANCER_REPLICATION_FACTOR=3
      # With 1, an acknowledged write can be lost if its broker fails.
      - REBALANCER_KAFKA_TOPIC_MIN_INSYNC_REPLICAS=2
      - REBALANCER_STANDBY_REPLICAS=1
      # Without a CPU limit the JVM sees all of the node's cores.
      - REBALANCER_THREADS=2
