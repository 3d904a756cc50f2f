package io.hawkwatch.cli;

import io.hawkwatch.cli.settings.Keys;
import io.hawkwatch.cli.settings.Setting;
import io.hawkwatch.cli.settings.Settings;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "serve",
    description = {
      "Runs the service, with its page and metrics.",
      "Without --bootstrap-servers it starts a Kafka broker of its own."
    })
final class ServeCommand extends Subcommand {
  @Override
  List<Setting<?>> flags() {
    return join(Assembly.FLAGS, Keys.MODEL_FLAGS, Keys.MONITOR_FLAGS);
  }

  @Override
  void run(Settings settings, Console console) throws InterruptedException {
    try (Assembly assembly = Assembly.start(settings)) {
      console.say(
          "Watching the topic %s on Kafka at %s"
              .formatted(assembly.kafka().topics().events(), assembly.kafka().bootstrapServers()));
      console.out().println("The page is at " + assembly.page());
      console.out().flush();
      assembly.await();
    }
  }
}
