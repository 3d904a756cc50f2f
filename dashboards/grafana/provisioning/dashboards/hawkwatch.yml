apiVersion: 1
providers:
  - name: Hawkwatch
    folder: Hawkwatch
    type: file
    options:
      path: /etc/grafana/dashboards
