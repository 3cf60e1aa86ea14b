apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: rebalancer
spec:
  serviceName: rebalancer-instances
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: rebalancer
  template:
    metadata:
      labels:
        app.kubernetes.io/name: rebalancer
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/path: /prometheus
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # Service links would add variables such as REBALANCER_PORT, which are not settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: rebalancer
      containers:
        - name: rebalancer
          image: rebalancer
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            # Not the pod's DNS name, which resolves only some time after its start. For IPv6, add brackets.
            - name: REBALANCER_HTTP_ADVERTISED_URL
              value: http://$(POD_IP):8080
            # Optional, so that the pods start and trade without it. Only the record then waits.
            - name: REBALANCER_DATABASE_PASSWORD
              valueFrom:
                secretKeyRef: {name: rebalancer-postgres, key: password, optional: true}
          envFrom:
            - configMapRef:
                name: rebalancer-settings
            - secretRef:
                name: rebalancer
          resources:
            requests:
              cpu: "2"
              memory: 3Gi
            limits:
              memory: 3Gi
          startupProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/liveness, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /health/readiness, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            # The compression libraries unpack their native code here.
            - {name: tmp, mountPath: /tmp}
            - {name: kafka-tls, mountPath: /etc/kafka-tls, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: kafka-tls
          secret:
            secretName: rebalancer-kafka-tls
            optional: true
  # The volume keeps the instance id, so that a restarted pod gets its partitions back at once.
  # It also holds the pod's books, and the API's view of their investors.
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
