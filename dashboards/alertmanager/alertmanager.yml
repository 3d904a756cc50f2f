route:
  receiver: on-call
  # One notification lists every stream with the same alert, so a shared outage pages once.
  group_by: [alertname]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 12h
  routes:
    - matchers: ['severity="page"']
      group_wait: 2s
      group_interval: 30s
      repeat_interval: 4h

receivers:
  # Alerts are only listed on Alertmanager's page until this receiver has somewhere to send them.
  - name: on-call
    # webhook_configs: [{url: "https://example.com/hook"}]
