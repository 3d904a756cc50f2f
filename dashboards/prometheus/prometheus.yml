global:
  # An alert that fires and resolves between two scrapes is seen only on the alerts topic.
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  # List every instance, not a load balancer: each reports only the streams that it owns.
  - job_name: hawkwatch
    static_configs:
      - targets: ["hawkwatch:8080"]
