package foreguard.runtime.internal.storage;

import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.geometry.Reduction;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The arrays of a table file that hold its pose and its reduction. */
final class GeometryArrays {
  private GeometryArrays() {}

  static void write(Geometry geometry, NpzWriter npz) throws IOException {
    if (geometry.pose().isPresent()) {
      PoseStates pose = geometry.pose().get();
      npz.strings("pose_pairs", pose.pairs(), pose.pairs().size());
      if (pose.heading().isPresent()) {
        npz.strings("pose_heading", List.of(pose.heading().get()));
      }
    }
    if (geometry.reduction().isPresent()) {
      ModelArrays.writeTape("reduce", geometry.reduction().get().map(), npz);
      ModelArrays.writeTape("reduce_derivative", geometry.reduction().get().derivative(), npz);
    }
  }

  static Geometry read(NpzReader npz, List<String> states, boolean hasSystem) throws IOException {
    var geometry = new Geometry(readPose(npz, states), readReduction(npz, states.size()));
    if (!hasSystem && !geometry.isPlain()) {
      throw new InvalidInputException("it has a pose or a reduction, but not its system");
    }
    return geometry;
  }

  private static Optional<PoseStates> readPose(NpzReader npz, List<String> states)
      throws IOException {
    if (!npz.has("pose_pairs") && !npz.has("pose_heading")) {
      return Optional.empty();
    }
    var pose =
        new PoseStates(
            npz.strings("pose_pairs"),
            npz.has("pose_heading") ? Optional.of(npz.string("pose_heading")) : Optional.empty());
    if (!states.containsAll(pose.names())) {
      throw new InvalidInputException("its pose names a state that is not in 'state_names'");
    }
    return Optional.of(pose);
  }

  private static Optional<Reduction> readReduction(NpzReader npz, int states) throws IOException {
    return ModelArrays.hasTape("reduce", npz) || ModelArrays.hasTape("reduce_derivative", npz)
        ? Optional.of(
            new Reduction(
                ModelArrays.readTape("reduce", states, npz),
                ModelArrays.readTape("reduce_derivative", 2 * states, npz)))
        : Optional.empty();
  }
}
