package foreguard.runtime.internal.geometry;

import java.util.Optional;

/** How a table serves states that are not on its grid: by turning, and by a reduction. */
public record Geometry(Optional<PoseStates> pose, Optional<Reduction> reduction) {
  /** That of a table which can only be moved. */
  public static final Geometry PLAIN = new Geometry(Optional.empty(), Optional.empty());

  /** Returns whether it has neither a pose nor a reduction. */
  public boolean isPlain() {
    return pose.isEmpty() && reduction.isEmpty();
  }
}
