package io.hawkwatch.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the shipped configuration with the tools that will read it. */
class DeploymentTest {
  @TempDir Path folder;

  private String run(String program, Object... arguments) throws Exception {
    try (Program started = Program.start(Program.command(program, arguments), folder)) {
      return started.success();
    }
  }

  @Test
  void theAlertRulesPassTheirTests() throws Exception {
    assertThat(run("promtool", "test", "rules", "dashboards/prometheus/rules-test.yml"))
        .contains("SUCCESS");
  }

  @Test
  void theComposeFileIsValidAndPublishesOnlyOnLoopback() throws Exception {
    JsonNode services = new YAMLMapper().readTree(run("docker-compose", "config")).get("services");

    assertThat(services.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "kafka", "hawkwatch", "demo-feed", "prometheus", "alertmanager", "grafana");
    assertThat(services.findValues("ports"))
        .hasSize(5)
        .allSatisfy(
            ports -> assertThat(ports).allMatch(port -> port.toString().contains("127.0.0.1")));
  }
}
