package io.hawkwatch.spatial;

/** Logarithms and exponentials read off a double's bits. Each is right to 0.04, and unbiased. */
final class RoughMath {
  private static final double LN_2 = 0.6931471805599453;

  /** The bits of 1, less the mean amount by which a mantissa falls short of its logarithm. */
  private static final long ONE = 0x3FF0000000000000L - (long) (0.0573 * 0x1p52);

  private RoughMath() {}

  static double log(double value) {
    return (Double.doubleToRawLongBits(value) - ONE) * (0x1p-52 * LN_2);
  }

  static double exp(double log) {
    return Double.longBitsToDouble((long) (log * (0x1p52 / LN_2)) + ONE);
  }
}
