package io.hawkwatch.usual;

import io.hawkwatch.event.Interval;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The timetable of a stream whose events come in regular ticks or batches.
 *
 * @param period the days from one to the next
 * @param missRate the chance that one stays away with nothing wrong
 * @param fixedSize whether each has the same number of events
 */
public record Rhythm(double period, double missRate, boolean fixedSize) {
  private static final int FEWEST = 12;

  /** An arrival is on time within this share of the period. */
  private static final double TOLERANCE = 0.15;

  private static final double MOSTLY = 0.9;
  private static final double MOST_MISSES = 0.3;

  /**
   * Looks for a timetable, and returns null if there is none.
   *
   * @param times in order
   * @param explained true of a wait that is a gap, or that falls in closed hours
   */
  public static @Nullable Rhythm of(double[] times, Predicate<Interval> explained) {
    // The waits between batches may themselves have been taken for gaps or closed hours.
    Rhythm unbroken = among(times, wait -> false);
    return unbroken == null
            && IntStream.range(1, times.length)
                .anyMatch(
                    i ->
                        times[i] > times[i - 1]
                            && explained.test(new Interval(times[i - 1], times[i])))
        ? among(times, explained)
        : unbroken;
  }

  private static @Nullable Rhythm among(double[] times, Predicate<Interval> explained) {
    double typical = typicalWait(times, explained);
    double[] intervals = new double[times.length];
    int[] sizes = new int[times.length];
    int count = 0;
    int start = -1;
    double spread = 0;
    for (int i = 1; i < times.length; i++) {
      if (times[i] - times[i - 1] > typical / 2) {
        if (start >= 0 && !explained.test(new Interval(times[i - 1], times[i]))) {
          intervals[count] = times[i] - times[start];
          sizes[count++] = i - start;
          spread += times[i - 1] - times[start];
        }
        start = i;
      }
    }

    if (count < FEWEST) {
      return null;
    }
    intervals = Arrays.copyOf(intervals, count);
    Arrays.sort(intervals);
    double period = intervals[count / 2];
    int onTime = 0;
    double missed = 0;
    for (double interval : intervals) {
      double periods = Math.max(1, Math.rint(interval / period));
      onTime += Math.abs(interval / period - periods) <= TOLERANCE ? 1 : 0;
      missed += periods > 1 ? 1 : 0;
    }

    // A working day is no batch: its events are spread over too much of the period.
    boolean brief = spread <= TOLERANCE * period * count;
    if (!brief || onTime < MOSTLY * count || missed > MOST_MISSES * count) {
      return null;
    }
    Arrays.sort(sizes, 0, count);
    int size = sizes[count / 2];
    return new Rhythm(
        period,
        missRate(missed, count),
        Arrays.stream(sizes, 0, count).filter(each -> each == size).count() >= MOSTLY * count);
  }

  /** The chance of a miss, from so many among so many arrivals. It is never quite zero. */
  public static double missRate(double missed, int arrivals) {
    return (missed + 0.1) / (arrivals + 1);
  }

  /** How many in a row must stay away to be this much evidence, in nats. At least two. */
  public int missesFor(double evidence) {
    return (int) Math.max(2, Math.ceil(evidence / -Math.log(Math.min(0.9, missRate))));
  }

  /** The wait that holds the median moment. In a stream of batches it is one between batches. */
  private static double typicalWait(double[] times, Predicate<Interval> explained) {
    double mean = times.length < 2 ? 0 : (times[times.length - 1] - times[0]) / times.length;
    double[] waits =
        IntStream.range(1, times.length)
            .filter(
                i ->
                    times[i] - times[i - 1] <= mean
                        || !explained.test(new Interval(times[i - 1], times[i])))
            .mapToDouble(i -> times[i] - times[i - 1])
            .sorted()
            .toArray();
    double left = Arrays.stream(waits).sum() / 2;
    for (double wait : waits) {
      left -= wait;
      if (left <= 0) {
        return wait;
      }
    }
    return 0;
  }
}
