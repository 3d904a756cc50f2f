package io.hawkwatch.event;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Areas on the WGS 84 ellipsoid, in km². */
public final class Areas {
  private static final double POLAR_RADIUS = 6356.752314;
  private static final double ECCENTRICITY = 0.0818191908426;
  private static final int CELLS = 400;

  private Areas() {}

  /** Exact for a box. Polygons are counted in cells of a grid, where they overlap only once. */
  public static double of(Region region) {
    if (region instanceof Region.Box box) {
      return width(box) * (fromEquator(box.north()) - fromEquator(box.south()));
    }
    List<Region> parts = region instanceof Region.Union union ? union.parts() : List.of(region);
    return IntStream.range(0, parts.size())
        .mapToDouble(i -> counted(parts.get(i), parts.subList(0, i)))
        .sum();
  }

  /**
   * The area of the box around the events' places, across the date line if that is narrower; 0 if
   * there are none.
   */
  public static double around(List<Event> events) {
    List<Event> placed = events.stream().filter(Event::hasCoordinates).toList();
    if (placed.isEmpty()) {
      return 0;
    }
    double width =
        Math.min(
            range(placed, Event::longitude),
            range(placed, event -> (event.longitude() + 360) % 360));
    return width * range(placed, event -> fromEquator(event.latitude()));
  }

  private static double counted(Region part, List<Region> earlier) {
    Region.Box box = part.bounds();
    double step = width(box) / CELLS;
    double height = (box.north() - box.south()) / CELLS;
    double area = 0;
    for (int row = 0; row < CELLS; row++) {
      double latitude = box.south() + (row + 0.5) * height;
      long inside =
          IntStream.range(0, CELLS)
              .mapToDouble(column -> Math.IEEEremainder(box.west() + (column + 0.5) * step, 360))
              .filter(
                  longitude ->
                      part.contains(latitude, longitude)
                          && earlier.stream()
                              .noneMatch(other -> other.contains(latitude, longitude)))
              .count();
      area +=
          inside * step * (fromEquator(latitude + height / 2) - fromEquator(latitude - height / 2));
    }
    return area;
  }

  private static double range(List<Event> events, ToDoubleFunction<Event> value) {
    DoubleSummaryStatistics values = events.stream().mapToDouble(value).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  private static double width(Region.Box box) {
    return box.east() - box.west() + (box.crossesDateLine() ? 360 : 0);
  }

  /** The signed area of one degree of longitude between the equator and a latitude. */
  private static double fromEquator(double latitude) {
    double sine = Math.sin(Math.toRadians(latitude));
    double scaled = ECCENTRICITY * sine;
    return Math.toRadians(1)
        * POLAR_RADIUS
        * POLAR_RADIUS
        / 2
        * (sine / (1 - scaled * scaled)
            + Math.log((1 + scaled) / (1 - scaled)) / (2 * ECCENTRICITY));
  }
}
