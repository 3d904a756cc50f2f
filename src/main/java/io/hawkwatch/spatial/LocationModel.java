package io.hawkwatch.spatial;

/**
 * The density of an event's place, given its time and the past. It is a mixture of the background
 * map, with weight 1, and of every earlier event's spread, with weight {@code k exp(alpha m) a^-p}.
 * Here m is that event's magnitude above the threshold and {@code a = (age + c) / spacing}.
 *
 * <p>The spread is {@code rho/pi D^rho (r^2 + D)^-(1 + rho)} (Ogata 1998), where {@code D = d
 * exp(gamma m) a^diffusion} plus {@link #NARROWEST}.
 *
 * <p>A long shock also has a {@link Rupture}, whose weight is {@code ruptureWeight} times its
 * offspring in one {@code spacing}.
 *
 * @param c in days
 * @param d in km2
 * @param mapWidth in km: how far the map smooths each earlier event
 * @param mapFloor the share of the map that the study area's floor takes
 * @param ruptureWidth the width of a rupture's kernels, over the distance between its aftershocks
 */
public record LocationModel(
    StudyArea studyArea,
    double k,
    double alpha,
    double c,
    double p,
    double d,
    double gamma,
    double rho,
    double diffusion,
    double mapWidth,
    double mapFloor,
    double ruptureWeight,
    double ruptureWidth) {
  /** In km2. Even at the steepest {@code rho}, half of a spread then lies beyond 10 m. */
  static final double NARROWEST = 2.5e-4;

  static final double STEEPEST = 2;
  static final double NARROWEST_MAP = 0.01;

  /** The {@code a} of the formula. */
  double lag(double age) {
    return (Math.max(0, age) + c) / studyArea.spacing();
  }

  /** The spread of an event's offspring that come {@code age} days after it, as of a point. */
  public PowerLawSpread spread(Place parent, double excess, double age) {
    return new PowerLawSpread(
        parent, NARROWEST + d * Math.exp(gamma * excess + diffusion * Math.log(lag(age))), rho);
  }

  double weight(Rupture rupture, double time) {
    return ruptureWeight * studyArea.spacing() * rupture.rate(time);
  }

  /** The share of the map that lies on earlier events, for each unit of their total map weight. */
  double mapShare(double totalWeight) {
    return (1 - mapFloor) / (totalWeight + 1);
  }
}
