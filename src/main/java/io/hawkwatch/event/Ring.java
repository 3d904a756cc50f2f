package io.hawkwatch.event;

import java.util.Arrays;
import java.util.List;

/**
 * A closed line whose edges are straight in longitude and latitude, as in GeoJSON.
 *
 * <p>An edge that spans more than 180° is taken the short way, across the date line, unless it runs
 * from -180 to 180 exactly.
 */
public final class Ring {
  enum Side {
    INSIDE,
    EDGE,
    OUTSIDE
  }

  /** Unwrapped, so they may pass 180. The last point repeats the first. */
  private final double[] longitudes;

  private final double[] latitudes;
  private final Region.Box bounds;

  /** Takes points as {@code {longitude, latitude}}. The first need not be repeated at the end. */
  public Ring(List<double[]> points) {
    if (points.size() < 3) {
      throw new BadInputException("a polygon needs at least three corners.");
    }
    longitudes = new double[points.size() + 1];
    latitudes = new double[points.size() + 1];
    double shift = 0;
    double previous = points.get(0)[0];
    for (int i = 0; i < longitudes.length; i++) {
      double[] point = points.get(i % points.size());
      if (!(Math.abs(point[0]) <= 360 && Math.abs(point[1]) <= 90)) {
        throw new BadInputException(
            "the corner %s is not [longitude, latitude] in degrees. Save the polygon in WGS 84."
                .formatted(Arrays.toString(point)));
      }
      double step = point[0] - previous;
      if (Math.abs(step) > 180 && Math.abs(step) < 360) {
        shift -= Math.copySign(360, step);
      }
      previous = point[0];
      longitudes[i] = point[0] + shift;
      latitudes[i] = point[1];
    }
    if (shift != 0) {
      throw new BadInputException(
          "the polygon circles a pole or has an edge over 180° long. Add corners along that edge.");
    }
    var across = Arrays.stream(longitudes).summaryStatistics();
    var up = Arrays.stream(latitudes).summaryStatistics();
    if (across.getMin() == across.getMax() || up.getMin() == up.getMax()) {
      throw new BadInputException("the polygon has no area. Check its corners.");
    }
    bounds = new Region.Box(across.getMin(), up.getMin(), across.getMax(), up.getMax());
  }

  Region.Box bounds() {
    return bounds;
  }

  Side side(double latitude, double longitude) {
    Side side = Side.OUTSIDE;
    if (bounds.contains(latitude, longitude)) {
      for (int turn = -1; turn <= 1 && side == Side.OUTSIDE; turn++) {
        side = castRay(longitude + 360 * turn, latitude);
      }
    }
    return side;
  }

  /** The even-odd rule, on a ray that runs east. */
  private Side castRay(double x, double y) {
    boolean inside = false;
    for (int i = 1; i < longitudes.length; i++) {
      double x0 = longitudes[i - 1] - x;
      double y0 = latitudes[i - 1] - y;
      double x1 = longitudes[i] - x;
      double y1 = latitudes[i] - y;
      double cross = x0 * y1 - x1 * y0;
      if (cross == 0 && x0 * x1 <= 0 && y0 * y1 <= 0) {
        return Side.EDGE;
      }
      if ((y0 > 0) != (y1 > 0) && (cross > 0) == (y1 > y0)) {
        inside = !inside;
      }
    }
    return inside ? Side.INSIDE : Side.OUTSIDE;
  }
}
