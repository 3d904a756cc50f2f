package io.hawkwatch.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The Grafana dashboards' files, and the queries in them. */
final class Dashboards {
  private Dashboards() {}

  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("dashboards/grafana/dashboards"))) {
      return files.sorted().toList();
    }
  }

  /** The values of one field, such as {@code expr}, anywhere in one section of every dashboard. */
  static List<String> all(String section, String field) throws IOException {
    List<String> values = new ArrayList<>();
    for (Path file : files()) {
      JsonNode dashboard = Http.JSON.readTree(file.toFile());
      values.addAll(dashboard.get(section).findValuesAsText(field));
    }
    return values;
  }
}
