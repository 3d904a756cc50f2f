package io.hawkwatch.model.marks;

import java.util.Arrays;

/**
 * The intensity cache of a marked process, with one {@link ChannelCache} a channel. It counts the
 * offspring that fall inside the region.
 */
public final class ChannelCaches {
  private final MarkedHawkes process;
  private final ChannelCache[] caches;

  public ChannelCaches(MarkedHawkes process) {
    this(process, process.channels().stream().map(Channel::cache).toArray(ChannelCache[]::new));
  }

  private ChannelCaches(MarkedHawkes process, ChannelCache[] caches) {
    this.process = process;
    this.caches = caches;
  }

  public ChannelCaches copy() {
    ChannelCache[] copies = new ChannelCache[caches.length];
    Arrays.setAll(copies, channel -> caches[channel].copy());
    return new ChannelCaches(process, copies);
  }

  /** Adds {@code count} events that happened {@code age} days ago. */
  public void add(Mark mark, double count, double age) {
    GaussianSpread spread = process.spread();
    double inside = spread == null ? count : count * spread.childrenInside(mark);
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
    for (ChannelCache cache : caches) {
      sum += cache.advance(span);
    }
    return sum;
  }

  /** Offspring a day, now. */
  public double rate() {
    double sum = 0;
    for (ChannelCache cache : caches) {
      sum += cache.rate(0);
    }
    return sum;
  }

  /**
   * Offspring a day, {@code ahead} days from now, in one category or with {@link Mark#NO_CATEGORY}
   * in all.
   */
  public double rate(int category, double ahead) {
    double sum = 0;
    for (int channel = 0; channel < caches.length; channel++) {
      sum +=
          category == Mark.NO_CATEGORY || process.channels().get(channel).target() == category
              ? caches[channel].rate(ahead)
              : 0;
    }
    return sum;
  }

  /** The direct offspring expected in the next {@code span} days. */
  public double expected(double span) {
    double sum = 0;
    for (ChannelCache cache : caches) {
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
