package io.hawkwatch.event;

/**
 * A rectangle in the events' own units: degrees for coordinates, km for {@code x} and {@code y}. In
 * degrees, {@code west > east} crosses the date line.
 */
public record Extent(double west, double south, double east, double north) {
  public double width() {
    return east - west;
  }

  public double height() {
    return north - south;
  }

  public boolean contains(double x, double y) {
    return x >= west && x <= east && y >= south && y <= north;
  }
}
