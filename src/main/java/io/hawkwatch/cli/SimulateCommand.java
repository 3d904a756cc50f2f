package io.hawkwatch.cli;

import io.hawkwatch.cli.settings.Keys;
import io.hawkwatch.cli.settings.Setting;
import io.hawkwatch.cli.settings.Settings;
import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Interval;
import io.hawkwatch.model.GutenbergRichter;
import io.hawkwatch.model.Hawkes;
import io.hawkwatch.simulation.ClusterSimulator;
import io.hawkwatch.simulation.Draws;
import io.hawkwatch.wire.Times;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Prints a model's simulated events as CSV, with their true parents.")
final class SimulateCommand extends Subcommand {
  private static final int MOST_EVENTS = 10_000_000;
  private static final double USUAL_THRESHOLD = 3;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+(?:[eE][-+]?\\d+)?");

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      split = ",",
      description = {
        "A parameter, with rates per day and delays in days; may be repeated. Defaults:",
        "exponential: mu=1, branching=0.5, decay=10.",
        "etas: mu=1, branching=0.5 (or give k), alpha=1.5, c=0.01, p=1.2, b=1, m0=3, and no taper tau."
      })
  private List<String> parameters = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Starts here, with no earlier events. Default: 0, which is 1970-01-01.")
  private String from = "1970-01-01T00:00Z";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      description = "Ends here: a date, or a number of days or of --time-unit. Required.")
  private String to;

  @Override
  List<Setting<?>> flags() {
    return List.of(Keys.MODEL, Keys.MIN_MAGNITUDE, Keys.SEED, Keys.TIME_UNIT, Keys.ZONE);
  }

  @Override
  void run(Settings settings, Console console) {
    SimulatedModel model = new SimulatedModel(settings.get(Keys.MODEL), parameters);
    Optional<Times.Unit> unit = settings.find(Keys.TIME_UNIT);
    Times times = FileOptions.times(settings).withUnit(unit.orElse(Times.Unit.DAYS));
    Interval span = new Interval(time(times, "--from", from), time(times, "--to", to));
    if (!(span.length() > 0)) {
      throw new BadInputException(
          "--from %s is not before --to %s. Swap or correct them.".formatted(from, to));
    }
    Hawkes process =
        model.process(span.length(), settings.find(Keys.MIN_MAGNITUDE).orElse(USUAL_THRESHOLD));
    ClusterSimulator.Catalogue events =
        ClusterSimulator.simulate(
            process, span, MOST_EVENTS, Draws.generator(settings.get(Keys.SEED), 0));

    double zero = Days.of(times.parse("0"));
    double step = Days.of(Duration.between(times.parse("0"), times.parse("1")));
    GutenbergRichter magnitudes = process.magnitudes();
    boolean bare = unit.isPresent() || NUMBER.matcher(to.strip()).matches();
    PrintWriter out = console.out();
    out.print(magnitudes == null ? "id,time,parent\n" : "id,time,magnitude,parent\n");
    for (int i = 0; i < events.size(); i++) {
      double time = events.times()[i];
      out.print(
          (i + 1)
              + ","
              + (bare
                  ? BigDecimal.valueOf((time - zero) / step).toPlainString()
                  : Days.toInstant(time).toString())
              + (magnitudes == null
                  ? ""
                  : "," + (magnitudes.scale().threshold() + events.excess()[i]))
              + ","
              + (events.parents()[i] < 0 ? "" : events.parents()[i] + 1)
              + "\n");
    }
  }

  private static double time(Times times, String flag, String text) {
    try {
      return Days.of(times.parse(text));
    } catch (BadInputException e) {
      throw new BadInputException(flag + ": " + e.getMessage(), e);
    }
  }
}
