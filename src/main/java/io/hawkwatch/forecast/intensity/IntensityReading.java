package io.hawkwatch.forecast.intensity;

/**
 * The rates under each of a posterior's draws at one moment, in events a day.
 *
 * @param intensities which include the backgrounds
 */
public record IntensityReading(double[] backgrounds, double[] intensities) {}
