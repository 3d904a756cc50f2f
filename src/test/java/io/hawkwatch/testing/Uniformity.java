package io.hawkwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;

/** The Kolmogorov-Smirnov test of uniformity. */
public final class Uniformity {
  private Uniformity() {}

  /** Fails numbers that are truly uniform on (0, 1) once in a thousand seeds. */
  public static void assertUniform(double[] sorted) {
    assertThat(
            IntStream.range(0, sorted.length)
                .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / sorted.length))
                .max()
                .orElseThrow())
        .isLessThan(1.95 / Math.sqrt(sorted.length));
  }
}
