# Two replicas behind a Service. Build the image from the Dockerfile, push it,
# and put its name below. docs/operations.md explains the rest.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: jpserve
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: jpserve}
  template:
    metadata:
      labels: {app.kubernetes.io/name: jpserve}
    spec:
      automountServiceAccountToken: false
      # Service links would add variables that start with JPSERVE_.
      enableServiceLinks: false
      # More than --drain-delay and --drain-timeout together.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: jpserve
          image: jpserve:latest
          imagePullPolicy: IfNotPresent
          # The delay lets the Service drop the pod before it stops listening.
          args: [serve, --drain-delay=5s, --drain-timeout=25s]
          env:
            - name: JPSERVE_TOKEN
              valueFrom:
                secretKeyRef: {name: jpserve, key: token, optional: true}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 1
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: 250m, memory: 192Mi}
            limits: {memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        # Copies of dictionaries, streams that arrive faster than they are answered, and long answers.
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: jpserve
spec:
  selector: {app.kubernetes.io/name: jpserve}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: jpserve
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: jpserve}
