package io.hawkwatch.streams;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** The threads that run jobs. */
final class Workers {
  private Workers() {}

  /**
   * Runs jobs in the order asked. That is fair: a stream has at most one refit and one forecast
   * outstanding, so however busy it is, its next job queues behind those of every other stream.
   */
  static ExecutorService pool(int threads) {
    return Executors.newFixedThreadPool(threads, daemons("hawkwatch-worker"));
  }

  static ThreadFactory daemons(String name) {
    AtomicInteger count = new AtomicInteger();
    return work -> {
      Thread thread = new Thread(work, name + "-" + count.incrementAndGet());
      thread.setDaemon(true);
      return thread;
    };
  }
}
