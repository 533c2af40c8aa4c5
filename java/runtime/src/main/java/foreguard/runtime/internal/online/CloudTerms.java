package foreguard.runtime.internal.online;

import foreguard.runtime.internal.measured.PointCloud;
import java.util.List;

/**
 * What a problem declares of one cloud.
 *
 * @param maxAge how far its time may be from a step's, either way
 * @param drift the speed at which a point may stray from its stated velocity
 * @param isInSpace whether a shape in space measures to it
 * @param gaps the positions of the gaps to it, among those of h
 * @param sample a point amid the states' ranges, against which the scales of h are measured
 */
public record CloudTerms(
    double maxAge, double drift, boolean isInSpace, List<Integer> gaps, PointCloud sample) {
  /** Returns the cloud's name. */
  public String name() {
    return sample.name();
  }
}
