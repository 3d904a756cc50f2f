package io.hawkwatch.monitor.sequences;

import io.hawkwatch.catalogue.CatalogueEntry;
import io.hawkwatch.event.Durations;
import io.hawkwatch.forecast.HorizonForecast;
import io.hawkwatch.monitor.sequences.SequenceMessages.Occasion;
import io.hawkwatch.monitor.state.MonitorContext;
import io.hawkwatch.monitor.state.ReportedShock;
import io.hawkwatch.monitor.state.Sequence;
import io.hawkwatch.records.AlertDetails;
import io.hawkwatch.records.AlertRecord;
import io.hawkwatch.records.RemainingChance;
import io.hawkwatch.records.SequenceRecord;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps each sequence's alert in step with it: a spike for a large shock, a surge for a swarm. */
final class SequenceAlerts {
  /** A closing message gives the chance of the magnitude at which damage begins. */
  private static final double QUOTED_MAGNITUDE = 5;

  private final MonitorContext context;

  SequenceAlerts(MonitorContext context) {
    this.context = context;
  }

  /** Fires or escalates the alert for an event. A swarm's alert gives way to a large shock's. */
  void raise(Sequence sequence, ReportedShock shock, double now) {
    AlertRecord before = firing(sequence);
    AlertRecord.Kind kind = sequence.swarm() ? AlertRecord.Kind.SURGE : AlertRecord.Kind.SPIKE;
    String id = sequence.announced.alert();
    ReportedShock said = sequence.announced.shock();

    sequence.announced = new Sequence.Announcement(id, now, shock, sequence.main.magnitude(), 0);
    SequenceMessages.Tally tally = tally(sequence, now);
    if (before != null && before.kind() == kind) {
      context.alerts.update(
          id,
          true,
          context.moment(now),
          details(
              sequence, sequence.swarm() ? Occasion.ESCALATION : escalation(said, shock), tally));
    } else {
      id = context.alerts.open(kind, context.moment(now), details(sequence, Occasion.FIRST, tally));
      if (before != null) {
        resolve(sequence, AlertRecord.Reason.EXPIRED, now, messages(sequence).superseded());
      }
    }
    sequence.announced =
        new Sequence.Announcement(id, now, shock, sequence.main.magnitude(), tally.observed());
    sequence.pace = null;
    sequence.unsaved = true;
  }

  /** Publishes the alert again at its level, if its event or its place is no longer as it said. */
  void revise(Sequence sequence, ReportedShock shock, double now) {
    Sequence.Announcement said = sequence.announced;
    sequence.announced =
        new Sequence.Announcement(
            said.alert(), said.time(), shock, said.magnitude(), said.events());
    sequence.unsaved = true;
    AlertRecord before = firing(sequence);
    if (before != null
        && !(shock.trigger().equals(before.trigger())
            && Objects.equals(before.place(), sequence.place()))) {
      context.alerts.update(
          before.id(),
          false,
          context.moment(now),
          details(sequence, Occasion.REVISION, tally(sequence, now)));
    }
  }

  /** Resolves the alert of a sequence that has ended, with what its last forecast leaves. */
  void close(Sequence sequence, Sequence.Ending ending, SequenceRecord last) {
    resolve(
        sequence,
        ending.reason(),
        ending.time(),
        messages(sequence).closing(ending, remaining(last)));
  }

  void retract(Sequence sequence, @Nullable ReportedShock revised, double now) {
    resolve(sequence, AlertRecord.Reason.RETRACTED, now, messages(sequence).retraction(revised));
  }

  void dismiss(Sequence sequence, double now) {
    resolve(sequence, AlertRecord.Reason.RETRACTED, now, messages(sequence).dismissal());
  }

  void merge(Sequence sequence, double now) {
    resolve(sequence, AlertRecord.Reason.EXPIRED, now, messages(sequence).merged());
  }

  /** The sequence's events so far. */
  SequenceMessages.Tally tally(Sequence sequence, double now) {
    PlaceCounts counts = PlaceCounts.of(context);
    List<CatalogueEntry> events = counts.within(sequence.circle, sequence.start(), now);

    return new SequenceMessages.Tally(
        sequence.since,
        events.size() + sequence.forgotten.count(),
        sequence.baseline.rate() * counts.observed(sequence.start(), now));
  }

  /**
   * Only the source can say that two reports are of one earthquake, which it does by dropping the
   * first.
   */
  private Occasion escalation(ReportedShock said, ReportedShock shock) {
    if (shock.id().equals(said.id())) {
      return Occasion.UPGRADE;
    } else if (!shock.coincides(said)) {
      return Occasion.ESCALATION;
    }
    return context.catalogue.has(said.id(), Double.POSITIVE_INFINITY)
        ? Occasion.LARGER_REPORT
        : Occasion.UPGRADE;
  }

  private AlertDetails details(Sequence sequence, Occasion occasion, SequenceMessages.Tally tally) {
    return sequence.swarm()
        ? messages(sequence).swarm(occasion, tally)
        : messages(sequence).shock(occasion);
  }

  private void resolve(
      Sequence sequence, AlertRecord.Reason reason, double now, AlertDetails details) {
    context.alerts.resolve(sequence.announced.alert(), reason, context.moment(now), details);
  }

  private @Nullable AlertRecord firing(Sequence sequence) {
    return context.alerts.firing().stream()
        .filter(alert -> alert.id().equals(sequence.announced.alert()))
        .findAny()
        .orElse(null);
  }

  private SequenceMessages messages(Sequence sequence) {
    return new SequenceMessages(
        sequence, context.sequences.id(sequence), PlaceCounts.floor(context));
  }

  /** For M5, or the whole magnitude under a smaller main shock, or the nearest that is forecast. */
  private static @Nullable RemainingChance remaining(SequenceRecord last) {
    double main = Objects.requireNonNull(last.mainShock().magnitude());
    double wanted = Math.min(QUOTED_MAGNITUDE, Math.floor(main));
    for (SequenceRecord.Outlook outlook : last.horizons()) {
      if (outlook.horizon().equals(Durations.format(SequenceJob.WEEK))) {
        return outlook.magnitudes().stream()
            .min(
                Comparator.comparingDouble(
                    (HorizonForecast.Exceedance row) -> Math.abs(row.atLeast() - wanted)))
            .map(
                row ->
                    new RemainingChance(
                        outlook.horizon(), row.atLeast(), row.probability(), outlook.larger()))
            .orElse(null);
      }
    }
    return null;
  }
}
