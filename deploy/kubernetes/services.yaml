# Any instance answers for every investor, so requests need no session affinity.
apiVersion: v1
kind: Service
metadata:
  name: rebalancer
spec:
  selector:
    app.kubernetes.io/name: rebalancer
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: v1
kind: Service
metadata:
  name: rebalancer-instances
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: rebalancer
  ports:
    - {name: http, port: 8080, targetPort: http}
