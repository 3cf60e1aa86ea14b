apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rebalancer
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: rebalancer
