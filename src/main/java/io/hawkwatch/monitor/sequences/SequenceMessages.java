package io.hawkwatch.monitor.sequences;

import io.hawkwatch.fit.MessageFormats;
import io.hawkwatch.monitor.state.ReportedShock;
import io.hawkwatch.monitor.state.Sequence;
import io.hawkwatch.records.AlertDetails;
import io.hawkwatch.records.AlertPlace;
import io.hawkwatch.records.RemainingChance;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a sequence's alert says. Each message is made together with the fields that hold its
 * numbers.
 *
 * @param id the sequence's
 * @param floor the smallest magnitude that counts; NaN if every event does
 */
record SequenceMessages(Sequence sequence, String id, double floor) {
  private static final Pattern LINE_BREAKS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

  /** Why an alert is published while it fires. */
  enum Occasion {
    FIRST,
    ESCALATION,
    /** The same earthquake is reported to be larger. */
    UPGRADE,

    /**
     * A larger event is listed beside the announced one, so close that the two may be one
     * earthquake.
     */
    LARGER_REPORT,

    REVISION
  }

  /** The events from a time on; {@code expected} is NaN if the usual rate is unknown. */
  record Tally(Instant from, long observed, double expected) {}

  AlertDetails shock(Occasion occasion) {
    ReportedShock shock = sequence.announced.shock();
    boolean main = shock.id().equals(sequence.main.id());
    String opening =
        switch (occasion) {
          case FIRST -> "";
          case REVISION -> "The latest report: ";
          case UPGRADE -> "Revised upwards: ";
          case LARGER_REPORT -> "A larger shock, or a new report of the same one: ";
          case ESCALATION -> main ? "A larger shock: " : "Another large shock: ";
        };
    AlertPlace place = place();
    return details(
        opening
            + event(shock)
            + (place == null ? "" : (main ? ", " : ", in the sequence at ") + where(place))
            + (main ? ". Expect aftershocks" : ". Expect more aftershocks")
            + within(place)
            + (occasion == Occasion.ESCALATION && main
                ? "; one larger still is possible. "
                : "; a larger shock is possible. ")
            + pointer(),
        shock);
  }

  AlertDetails swarm(Occasion occasion, Tally tally) {
    String opening =
        switch (occasion) {
          case FIRST -> "A swarm";
          case REVISION -> "Revised: a swarm";
          case ESCALATION, UPGRADE, LARGER_REPORT -> "The swarm";
        };
    return counted(
        opening
            + at()
            + (occasion == Occasion.ESCALATION ? " has grown: " : ": ")
            + tally(tally)
            + ". The largest is "
            + event(sequence.main)
            + "; a larger one is possible. "
            + pointer(),
        tally);
  }

  AlertDetails closing(Sequence.Ending ending, @Nullable RemainingChance chance) {
    String verdict =
        switch (ending.reason()) {
          case NEW_NORMAL -> " has stopped falling, and its rate now counts as usual: ";
          case CALM -> " has died down: ";
          default -> " is no longer followed, though it has not died down: ";
        };
    Tally tally = new Tally(ending.from(), ending.observed(), ending.expected());
    String remaining =
        chance == null
            ? "A large shock is still possible."
            : String.format(
                Locale.ROOT,
                "In the next week, its usual activity included, the chance of M%s or more is %s, and of a shock above %s it is %s.",
                plain(chance.atLeast()),
                percent(chance.probability()),
                magnitude(sequence.main),
                percent(chance.larger()));
    return counted(subject() + verdict + tally(tally) + ". " + remaining, tally).withChance(chance);
  }

  /** For a shock that was deleted, or if {@code revised} is given, downgraded. */
  AlertDetails retraction(@Nullable ReportedShock revised) {
    if (sequence.swarm()) {
      return details(
          "Retracted: most events of the swarm" + at() + " have been deleted, moved or downgraded.",
          sequence.main);
    }
    boolean measured = revised != null && !Double.isNaN(revised.magnitude());
    return revised != null && measured
        ? details(
            "Retracted: the shock"
                + at()
                + " has been revised to "
                + event(revised)
                + ", which is too small for an alert.",
            revised)
        : details(
            "Retracted: the source has withdrawn the " + event(sequence.main) + located() + ".",
            sequence.main);
  }

  AlertDetails dismissal() {
    return details(
        "Retracted: events as large as the "
            + event(sequence.main)
            + " have turned out to be common in this stream.",
        sequence.main);
  }

  AlertDetails merged() {
    return details(
        subject() + " is now part of a larger sequence, whose own alert is firing.", sequence.main);
  }

  AlertDetails superseded() {
    return details(
        "The swarm"
            + at()
            + " has led to a large shock, "
            + event(sequence.main)
            + ", whose own alert is firing.",
        sequence.main);
  }

  private AlertDetails details(String message, ReportedShock trigger) {
    return AlertDetails.of(message)
        .withPlace(place())
        .withTrigger(trigger.trigger())
        .withSequence(id);
  }

  private AlertDetails counted(String message, Tally tally) {
    return details(message, sequence.main)
        .withCounts(
            tally.from(),
            tally.observed(),
            Double.isNaN(tally.expected()) ? null : tally.expected())
        .withAtLeast(Double.isNaN(floor) ? null : floor);
  }

  private String subject() {
    return sequence.swarm()
        ? "The swarm" + at()
        : "The sequence of the " + event(sequence.main) + located() + (place() == null ? "" : ",");
  }

  private String tally(Tally tally) {
    return String.format(
        Locale.ROOT,
        "%,d event%s%s%s since %s%s",
        tally.observed(),
        tally.observed() == 1 ? "" : "s",
        Double.isNaN(floor) ? "" : " of M" + plain(floor) + " or more",
        within(place()),
        tally.from().truncatedTo(ChronoUnit.SECONDS),
        Double.isNaN(tally.expected())
            ? ""
            : ", where " + usual(tally.expected()) + " would be usual");
  }

  private String pointer() {
    return "See the forecast for " + id + ".";
  }

  private @Nullable AlertPlace place() {
    return sequence.place();
  }

  private String at() {
    AlertPlace place = place();
    return place == null ? "" : " at " + where(place);
  }

  private String located() {
    AlertPlace place = place();
    return place == null ? "" : ", " + where(place);
  }

  private static String where(AlertPlace place) {
    String point =
        String.format(
            Locale.ROOT,
            "%.2f%s %.2f%s",
            Math.abs(place.latitude()),
            place.latitude() < 0 ? "S" : "N",
            Math.abs(place.longitude()),
            place.longitude() < 0 ? "W" : "E");
    return place.name() == null
        ? point
        : LINE_BREAKS.matcher(place.name()).replaceAll(" ") + " (" + point + ")";
  }

  private static String within(@Nullable AlertPlace place) {
    return place == null ? "" : String.format(Locale.ROOT, " within %,.0f km", place.radius());
  }

  private static String event(ReportedShock shock) {
    return magnitude(shock) + " at " + shock.instant().truncatedTo(ChronoUnit.SECONDS);
  }

  private static String magnitude(ReportedShock shock) {
    return String.format(Locale.ROOT, "M%.1f", shock.magnitude());
  }

  private static String usual(double count) {
    return count < 0.095 ? significant(count, 1) : MessageFormats.count(count);
  }

  /** A simulation can tell neither certainty nor impossibility. */
  private static String percent(double chance) {
    return chance < 1e-4
        ? "under one in ten thousand"
        : chance >= 0.995 ? "nearly certain" : significant(100 * chance, 2) + "%";
  }

  private static String significant(double value, int digits) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(digits, RoundingMode.HALF_UP))
        .toPlainString();
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
