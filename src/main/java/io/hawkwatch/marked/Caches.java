package io.hawkwatch.marked;

import java.util.Arrays;

/**
 * The intensity cache of a marked process, with one {@link Cache} a channel. It counts the
 * offspring that fall inside the region.
 */
public final class Caches {
  private final MarkedHawkes process;
  private final Cache[] caches;

  public Caches(MarkedHawkes process) {
    this(process, process.channels().stream().map(Channel::cache).toArray(Cache[]::new));
  }

  private Caches(MarkedHawkes process, Cache[] caches) {
    this.process = process;
    this.caches = caches;
  }

  public Caches copy() {
    Cache[] copies = new Cache[caches.length];
    Arrays.setAll(copies, channel -> caches[channel].copy());
    return new Caches(process, copies);
  }

  /** Adds {@code count} events that happened {@code age} days ago. */
  public void add(Mark mark, double count, double age) {
    Geography geography = process.geography();
    double inside = geography == null ? count : count * geography.childrenInside(mark);
    for (int channel = process.firstChannel(mark.category());
        channel < process.firstChannel(mark.category() + 1);
        channel++) {
      caches[channel].add(process.channels().get(channel).offspring(mark), inside, age);
    }
  }

  /** Adds to one channel. */
  public void add(int channel, double offspring, double count, double age) {
    caches[channel].add(offspring, count, age);
  }

  /** Lets {@code span} days pass, and returns the direct offspring expected in them. */
  public double advance(double span) {
    double sum = 0;
    for (Cache cache : caches) {
      sum += cache.advance(span);
    }
    return sum;
  }

  /** Offspring a day, now. */
  public double rate() {
    double sum = 0;
    for (Cache cache : caches) {
      sum += cache.rate(0);
    }
    return sum;
  }

  /** Offspring a day in one category, {@code ahead} days from now. */
  public double rate(int category, double ahead) {
    double sum = 0;
    for (int channel = 0; channel < caches.length; channel++) {
      sum += process.channels().get(channel).target() == category ? caches[channel].rate(ahead) : 0;
    }
    return sum;
  }

  /** The direct offspring expected in the next {@code span} days. */
  public double expected(double span) {
    double sum = 0;
    for (Cache cache : caches) {
      sum += cache.expected(span);
    }
    return sum;
  }

  /** Those of them that are in one category. */
  public double expected(int category, double span) {
    double sum = 0;
    for (int channel = 0; channel < caches.length; channel++) {
      sum +=
          process.channels().get(channel).target() == category ? caches[channel].expected(span) : 0;
    }
    return sum;
  }
}
