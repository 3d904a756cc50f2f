package io.hawkwatch.cli;

import io.hawkwatch.event.DeclaredGap;
import io.hawkwatch.event.StreamInput;
import io.hawkwatch.feed.Routing;
import io.hawkwatch.monitor.Replay;
import io.hawkwatch.monitor.StreamStatus;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Hands a file's rows to a replay as the service would get them: routed, and with their gaps. */
final class Playback {
  private final Replay replay;
  private final Routing routing;
  private final TimeFlags times;
  private final Map<String, Deque<DeclaredGap>> undeclared = new LinkedHashMap<>();

  Playback(Replay replay, Routing routing, TimeFlags times) {
    this.replay = replay;
    this.routing = routing;
    this.times = times;
  }

  /**
   * Plays one record, unless it is dated after {@code --to}.
   *
   * @throws BadInputException if the monitor refuses it; the playback can go on
   */
  void play(StreamInput record) {
    Optional<Instant> time = ArrivalOrder.time(record.input());
    if (time.isPresent()) {
      if (times.to() != null && time.get().isAfter(times.to())) {
        return;
      }
      declareGaps(record.stream(), time.get());
    }
    routing.route(record).forEach(replay::accept);
  }

  List<StreamStatus> finish() {
    Instant end = Objects.requireNonNullElse(times.to(), Instant.MAX);
    List.copyOf(undeclared.keySet()).forEach(stream -> declareGaps(stream, end));
    return replay.finish();
  }

  /**
   * A gap is declared just before the first record after its start, or it would pass for silence.
   */
  private void declareGaps(String stream, Instant before) {
    Deque<DeclaredGap> gaps =
        undeclared.computeIfAbsent(stream, name -> new ArrayDeque<>(times.missing()));
    while (!gaps.isEmpty() && gaps.getFirst().from().isBefore(before)) {
      routing.route(new StreamInput(stream, gaps.removeFirst())).forEach(replay::accept);
    }
  }
}
