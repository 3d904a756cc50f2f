package io.hawkwatch.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A span of time in days, with {@code from <= to}. */
public record Interval(double from, double to) {
  public static Interval between(Instant from, Instant to) {
    return new Interval(Days.of(from), Days.of(to));
  }

  public double length() {
    return to - from;
  }

  /** The parts of {@code intervals} inside this one, in order, with overlaps joined. */
  public List<Interval> clip(List<Interval> intervals) {
    List<Interval> joined = new ArrayList<>();
    for (Interval next :
        intervals.stream().sorted(Comparator.comparingDouble(Interval::from)).toList()) {
      double start = Math.max(from, next.from);
      double end = Math.min(to, next.to);
      int last = joined.size() - 1;
      if (last >= 0 && start < joined.get(last).to) {
        joined.set(last, new Interval(joined.get(last).from, Math.max(end, joined.get(last).to)));
      } else if (start < end) {
        joined.add(new Interval(start, end));
      }
    }
    return joined;
  }

  /** What is left of this interval without {@code holes}, in order. */
  public List<Interval> without(List<Interval> holes) {
    List<Interval> left = new ArrayList<>();
    double start = from;
    for (Interval hole : clip(holes)) {
      if (hole.from > start) {
        left.add(new Interval(start, hole.from));
      }
      start = hole.to;
    }
    if (to > start) {
      left.add(new Interval(start, to));
    }
    return left;
  }
}
