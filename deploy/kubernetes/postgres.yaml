# The record's database: one server, with no replica and no backup.
apiVersion: v1
kind: Service
metadata:
  name: rebalancer-postgres
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: rebalancer-postgres
  ports:
    - {name: postgres, port: 5432, targetPort: postgres}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: rebalancer-postgres
spec:
  serviceName: rebalancer-postgres
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: rebalancer-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: rebalancer-postgres
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        # The image's user postgres.
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: postgres:17
          ports:
            - name: postgres
              containerPort: 5432
          env:
            - {name: POSTGRES_DB, value: rebalancer}
            - {name: POSTGRES_USER, value: rebalancer}
            # It is read only when the volume is new.
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: rebalancer-postgres, key: password}
            # Below the volume's root, which belongs to root and may hold lost+found.
            - {name: PGDATA, value: /var/lib/postgresql/data/pgdata}
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
            limits:
              memory: 1Gi
          # No liveness probe: a restart would only make a long recovery start again.
          readinessProbe:
            exec:
              command: [pg_isready, -h, 127.0.0.1, -U, rebalancer]
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: socket
          emptyDir: {}
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
