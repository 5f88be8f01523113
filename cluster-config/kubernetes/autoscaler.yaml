# Busy workers use all their cores, so the cluster grows while there is work for every pod, and shrinks when there is none.
apiVersion: autoscaling/v1
kind: HorizontalPodAutoscaler
metadata:
  name: metacluster-worker
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: metacluster-worker
  minReplicas: 2
  maxReplicas: 32
  targetCPUUtilizationPercentage: 60
