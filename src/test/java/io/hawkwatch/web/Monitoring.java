package io.hawkwatch.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.hawkwatch.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Real Prometheus and Alertmanager, and a webhook, all on loopback. They run the shipped
 * configuration with only its addresses changed and the example webhook turned on.
 */
final class Monitoring implements AutoCloseable {
  /** Each alert that reached the webhook. */
  final List<JsonNode> notified = new CopyOnWriteArrayList<>();

  private final HttpServer webhook;
  private final Program alertmanager;
  private final Program prometheus;
  private final String prometheusAddress = "127.0.0.1:" + Program.freePort();

  Monitoring(URI hawkwatch, Path folder) throws IOException {
    Needs.program("prometheus");
    Needs.program("prometheus-alertmanager");
    webhook = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    webhook.createContext(
        "/",
        exchange -> {
          Http.JSON.readTree(exchange.getRequestBody()).get("alerts").forEach(notified::add);
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    webhook.start();

    String alertmanagerAddress = "127.0.0.1:" + Program.freePort();
    Path routes =
        copy(
            "alertmanager/alertmanager.yml",
            folder,
            Map.of(
                "# webhook_configs",
                "webhook_configs",
                "https://example.com",
                "http://127.0.0.1:" + webhook.getAddress().getPort()));
    copy("prometheus/rules.yml", folder, Map.of());
    Path scrapes =
        copy(
            "prometheus/prometheus.yml",
            folder,
            Map.of(
                "alertmanager:9093",
                alertmanagerAddress,
                "hawkwatch:8080",
                hawkwatch.getAuthority()));
    alertmanager =
        Program.start(
            Program.command(
                "prometheus-alertmanager",
                "--config.file=" + routes,
                "--storage.path=" + folder.resolve("silences"),
                "--web.listen-address=" + alertmanagerAddress,
                "--cluster.listen-address="),
            folder);
    prometheus =
        Program.start(
            Program.command(
                "prometheus",
                "--config.file=" + scrapes,
                "--storage.tsdb.path=" + folder.resolve("series"),
                "--web.listen-address=" + prometheusAddress),
            folder);
  }

  private static Path copy(String name, Path folder, Map<String, String> changes)
      throws IOException {
    Path shipped = Path.of("dashboards", name);
    String text = Files.readString(shipped);
    for (Map.Entry<String, String> change : changes.entrySet()) {
      assertThat(text).contains(change.getKey());
      text = text.replace(change.getKey(), change.getValue());
    }
    return Files.writeString(folder.resolve(shipped.getFileName()), text);
  }

  /** The series that a query gives over the last ten minutes, without any that is all NaN. */
  List<JsonNode> query(String expression) throws IOException, InterruptedException {
    long now = Instant.now().getEpochSecond();
    JsonNode reply =
        Http.json(
            "http://%s/api/v1/query_range?step=5&start=%d&end=%d&query=%s"
                .formatted(prometheusAddress, now - 600, now, Http.encode(expression)));
    assertThat(reply.get("status").asText()).as("%s: %s", expression, reply).isEqualTo("success");
    return reply
        .at("/data/result")
        .valueStream()
        .filter(
            series ->
                series
                    .get("values")
                    .valueStream()
                    .anyMatch(point -> !point.get(1).asText().equals("NaN")))
        .toList();
  }

  /** The values that a label takes in a query's result. */
  List<String> labelValues(String expression, String label)
      throws IOException, InterruptedException {
    return query(expression).stream()
        .flatMap(series -> series.get("metric").findValuesAsText(label).stream())
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    prometheus.close();
    alertmanager.close();
    webhook.stop(0);
  }
}
