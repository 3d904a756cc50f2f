package io.hawkwatch.cli;

import io.hawkwatch.cli.settings.Keys;
import io.hawkwatch.cli.settings.Settings;
import io.hawkwatch.event.Days;
import io.hawkwatch.event.Event;
import io.hawkwatch.event.Input;
import io.hawkwatch.monitor.Batch;
import io.hawkwatch.monitor.MonitorSettings;
import io.hawkwatch.wire.Times;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code fit} and {@code forecast} work on: one stream of a file.
 *
 * @param inputs the stream's records, and the gaps of {@code --missing}
 * @param from where the fit starts; null for the first event
 * @param to where it ends; null for the last event
 * @param unit that of the file's times if they count from 0; null to show times as dates
 */
record BatchInput(
    String stream,
    List<Input> inputs,
    MonitorSettings settings,
    @Nullable Instant from,
    @Nullable Instant to,
    Times.@Nullable Unit unit) {

  static BatchInput read(
      FileOptions file, Settings settings, Console console, Supplier<TimeFlags> times)
      throws IOException {
    Recording recording = Recording.read(file, settings, console, times);
    String stream = recording.stream(file);
    TimeFlags flags = recording.times();
    List<Input> inputs = new ArrayList<>();
    recording.rows().forEach(row -> inputs.add(row.record().input()));
    inputs.addAll(flags.missing());

    Times.Unit unit = file.bareNumbers() ? settings.find(Keys.TIME_UNIT).orElse(null) : null;
    boolean fromZero = unit != null && countsFromZero(inputs);
    Instant from = flags.from();
    if (from == null && fromZero && (flags.to() == null || flags.to().isAfter(Instant.EPOCH))) {
      from = Instant.EPOCH;
    }
    return new BatchInput(
        stream,
        inputs,
        settings.monitor(stream),
        from,
        flags.to(),
        fromZero || unit == Times.Unit.DAYS ? unit : null);
  }

  /** Runs a fit or a forecast under a progress bar. */
  <T> T run(Console console, Function<Batch, T> work) {
    try (Progress progress = new Progress(console, "Fitting")) {
      return work.apply(new Batch(stream, inputs, settings, System::nanoTime, progress::update));
    }
  }

  Reports reports(Console console) {
    return new Reports(console.out(), settings.model().level(), this::show);
  }

  private String show(Instant time) {
    if (unit == null) {
      return time.truncatedTo(ChronoUnit.MILLIS).toString();
    }
    double count = Days.of(time) / Days.of(Times.UTC.withUnit(unit).parse("1"));
    return new BigDecimal(count).round(new MathContext(8)).stripTrailingZeros().toPlainString();
  }

  /**
   * True if the wait from 0 to the first event is like the waits between events, as in a simulated
   * file. That first wait has no excitation, so it is compared with the longest and not the mean.
   */
  private static boolean countsFromZero(List<Input> inputs) {
    double[] times =
        inputs.stream()
            .filter(Event.class::isInstance)
            .mapToDouble(event -> Days.of(((Event) event).time()))
            .sorted()
            .toArray();
    return IntStream.range(1, times.length)
        .anyMatch(i -> times[0] >= 0 && times[0] <= 2 * (times[i] - times[i - 1]));
  }
}
