package io.hawkwatch.spatial;

/**
 * An earlier event with a place, or several merged into one.
 *
 * @param index counts events from 0; -1 for merged ones
 * @param weight {@code k exp(alpha m)}
 * @param spread {@code d exp(gamma m)}
 * @param tailWeight {@code weight * spread^rho}, to which its density far away is proportional
 * @param mapWeight what it adds to the background map
 */
record SpatialSource(
    int index,
    double time,
    double excess,
    Place place,
    double weight,
    double spread,
    double tailWeight,
    double mapWeight) {

  /**
   * A few sources, or one that stands for many, side by side in one array. A sum reads hundreds of
   * them in no order, and as objects each would be two trips to memory.
   */
  record Packed(double[] values) {
    private static final int FIELDS = 12;

    static Packed of(SpatialSource[] sources) {
      Packed packed = new Packed(new double[FIELDS * sources.length]);
      for (int i = 0; i < sources.length; i++) {
        packed.set(i, sources[i], sources[i].place());
      }
      return packed;
    }

    /** A merged source, whose kernel on the map has a centre of its own. */
    static Packed of(SpatialSource merged, Place mapCentre) {
      Packed packed = new Packed(new double[FIELDS]);
      packed.set(0, merged, mapCentre);
      return packed;
    }

    int size() {
      return values.length / FIELDS;
    }

    double time(int i) {
      return values[FIELDS * i];
    }

    double weight(int i) {
      return values[FIELDS * i + 1];
    }

    double spread(int i) {
      return values[FIELDS * i + 2];
    }

    double mapWeight(int i) {
      return values[FIELDS * i + 3];
    }

    double excess(int i) {
      return values[FIELDS * i + 4];
    }

    int index(int i) {
      return (int) values[FIELDS * i + 5];
    }

    double squaredDistance(int i, Place place) {
      return squaredDistance(place, FIELDS * i + 6);
    }

    double squaredMapDistance(int i, Place place) {
      return squaredDistance(place, FIELDS * i + 9);
    }

    private double squaredDistance(Place place, int at) {
      double x = values[at] - place.x();
      double y = values[at + 1] - place.y();
      double z = values[at + 2] - place.z();
      return x * x + y * y + z * z;
    }

    private void set(int i, SpatialSource source, Place mapCentre) {
      Place place = source.place();
      double[] fields = {
        source.time(), source.weight(), source.spread(), source.mapWeight(), source.excess(),
            source.index(),
        place.x(), place.y(), place.z(), mapCentre.x(), mapCentre.y(), mapCentre.z()
      };
      System.arraycopy(fields, 0, values, FIELDS * i, FIELDS);
    }
  }
}
