package io.hawkwatch.event;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A part of the Earth's surface, in degrees. Its edges belong to it. */
public sealed interface Region {
  /** False when either coordinate is NaN. */
  boolean contains(double latitude, double longitude);

  /** False for an event with no coordinates. */
  default boolean contains(Event event) {
    return contains(event.latitude(), event.longitude());
  }

  /** A box that holds the whole region. */
  Box bounds();

  /** Reads {@code WEST,SOUTH,EAST,NORTH}. */
  static Box box(String text) {
    Extent sides = sides(text);
    return new Box(sides.west(), sides.south(), sides.east(), sides.north());
  }

  /** Reads the four numbers of {@code WEST,SOUTH,EAST,NORTH}, in whatever unit. */
  static Extent sides(String text) {
    String[] sides = text.split(",", -1);
    String problem =
        "\""
            + text
            + "\" is not a box. Write WEST,SOUTH,EAST,NORTH in degrees, or in km for x and y.";
    if (sides.length != 4) {
      throw new BadInputException(problem);
    }
    try {
      double[] at =
          Arrays.stream(sides).mapToDouble(s -> new BigDecimal(s.strip()).doubleValue()).toArray();
      return new Extent(at[0], at[1], at[2], at[3]);
    } catch (NumberFormatException e) {
      throw new BadInputException(problem, e);
    }
  }

  /**
   * A box. Longitudes are kept from -180 to 180, so {@code west > east} crosses the date line;
   * {@code 170..190} and {@code 170..-170} are the same box.
   */
  record Box(double west, double south, double east, double north) implements Region {
    public Box {
      if (!(south >= -90 && south < north && north <= 90)) {
        throw new BadInputException(
            "the box's south %s and north %s must rise within -90 to 90. The order is WEST,SOUTH,EAST,NORTH."
                .formatted(south, north));
      }
      if (!(Math.abs(west) <= 360 && Math.abs(east) <= 360) || west == east) {
        throw new BadInputException(
            "the box's west %s and east %s must differ and lie within -360 to 360."
                .formatted(west, east));
      }
      boolean allAround = east - west >= 360;
      west = allAround ? -180 : wrap(west);
      east = allAround ? 180 : wrap(east);
    }

    @Override
    public boolean contains(double latitude, double longitude) {
      return latitude >= south
          && latitude <= north
          && (spans(wrap(longitude)) || (Math.abs(longitude) == 180 && spans(-longitude)));
    }

    @Override
    public Box bounds() {
      return this;
    }

    public boolean crossesDateLine() {
      return west > east;
    }

    private boolean spans(double longitude) {
      return crossesDateLine()
          ? longitude >= west || longitude <= east
          : longitude >= west && longitude <= east;
    }

    private static double wrap(double longitude) {
      return Math.abs(longitude) <= 180 ? longitude : longitude - 360 * Math.rint(longitude / 360);
    }
  }

  /** An outline less its holes. */
  record Polygon(Ring outline, List<Ring> holes) implements Region {
    public Polygon {
      holes = List.copyOf(holes);
    }

    @Override
    public boolean contains(double latitude, double longitude) {
      return outline.side(latitude, longitude) != Ring.Side.OUTSIDE
          && holes.stream().noneMatch(hole -> hole.side(latitude, longitude) == Ring.Side.INSIDE);
    }

    @Override
    public Box bounds() {
      return outline.bounds();
    }
  }

  /** Everything that lies in any of the parts. */
  record Union(List<Region> parts) implements Region {
    public Union {
      if (parts.isEmpty()) {
        throw new BadInputException("the region has no polygon. Give it at least one.");
      }
      parts = List.copyOf(parts);
    }

    @Override
    public boolean contains(double latitude, double longitude) {
      return parts.stream().anyMatch(part -> part.contains(latitude, longitude));
    }

    /** The narrowest box that starts at the western side of one of the parts. */
    @Override
    public Box bounds() {
      List<Box> boxes = parts.stream().map(Region::bounds).toList();
      double south = boxes.stream().mapToDouble(Box::south).min().orElseThrow();
      double north = boxes.stream().mapToDouble(Box::north).max().orElseThrow();
      Box best = new Box(-180, south, 180, north);
      double narrowest = 360;
      for (Box start : boxes) {
        Box last =
            Collections.max(boxes, Comparator.comparingDouble(box -> reach(start.west(), box)));
        if (reach(start.west(), last) < narrowest) {
          narrowest = reach(start.west(), last);
          best = new Box(start.west(), south, last.east(), north);
        }
      }
      return best;
    }

    /** Degrees eastwards from {@code west} to the far side of the box. */
    private static double reach(double west, Box box) {
      return box.east() - west + (box.west() < west ? 360 : 0) + (box.crossesDateLine() ? 360 : 0);
    }
  }
}
