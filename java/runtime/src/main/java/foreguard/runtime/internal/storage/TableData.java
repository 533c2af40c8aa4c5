package foreguard.runtime.internal.storage;

import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.grid.NodeStore;
import foreguard.runtime.internal.model.Disturbances;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.ModelTapes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * What a table holds.
 *
 * @param problem the problem file's text
 * @param plant absent where a file holds only the arrays that every table must have
 */
public record TableData(
    Grid grid,
    NodeStore nodes,
    String problem,
    Optional<ModelTapes> plant,
    Geometry geometry,
    RobustErrors robustErrors) {
  /** Makes a table that no disturbance has been measured on. */
  public TableData(
      Grid grid, NodeStore nodes, String problem, Optional<ModelTapes> plant, Geometry geometry) {
    this(grid, nodes, problem, plant, geometry, RobustErrors.NONE);
  }

  /** Returns the same table, with what was measured on it. */
  public TableData with(RobustErrors measured) {
    return new TableData(grid, nodes, problem, plant, geometry, measured);
  }

  /** Returns the table that a filter reads: its values less their local overstatement. */
  public TableData guarded() {
    NodeStore lowered = robustErrors.local().takenOff(grid, nodes);
    var left =
        new RobustErrors(robustErrors.remaining(), robustErrors.sway(), LocalOverstatement.NONE);
    return new TableData(grid, lowered, problem, plant, geometry, left);
  }

  /** Returns the horizon that the table stores, or else that which its problem's text shows. */
  public Optional<Horizon> horizon() {
    return plant.flatMap(ModelTapes::horizon).or(() -> Horizon.inText(problem));
  }

  /** Returns the oldest file format that holds this table without being misread. */
  public int formatVersion() {
    if (plant.flatMap(ModelTapes::uncertainty).isPresent()) {
      return 4;
    }
    if (disturbances().filter(all -> !all.hasEvenLevels()).isPresent()) {
      return 3;
    }
    boolean needsSecond =
        !geometry.isPlain()
            || disturbances().isPresent()
            || plant.filter(ModelTapes::hasCalls).isPresent();
    return needsSecond ? 2 : 1;
  }

  /** Returns the disturbances that the values withstand. */
  public Optional<Disturbances> disturbances() {
    return plant.flatMap(ModelTapes::disturbances);
  }

  /** Returns the box of the states that the table serves. */
  public Extent extent() {
    Extent own = Extent.of(grid);
    return geometry.reduction().map(own::unfolded).orElse(own);
  }

  /**
   * Returns a frame at rest for the table, with an angle and the offsets of the states that it has.
   */
  public ObstacleFrame frameAt(Map<String, Double> offsets, double angle) {
    var frame = new ObstacleFrame(grid.names(), grid.names(), geometry.pose());
    if (angle != 0) {
      frame.turn(angle, 0);
    }
    offsets.entrySet().stream()
        .filter(offset -> grid.names().contains(offset.getKey()))
        .forEach(offset -> frame.place(offset.getKey(), offset.getValue(), 0));
    return frame;
  }

  /** Returns the name of each status code, as a file lists them. */
  public List<String> statusNames() {
    boolean robust =
        LongStream.range(0, grid.size())
            .anyMatch(node -> nodes.code(node) == NodeStatus.ROBUST.code());
    return Arrays.stream(NodeStatus.values())
        .filter(status -> robust || status != NodeStatus.ROBUST)
        .map(NodeStatus::label)
        .toList();
  }

  /** Scans for the largest H. If none is positive, it is the largest size of any, or else 1. */
  public double largestValue() {
    double most = 0;
    double least = 0;
    for (double[] chunk : nodes.valueChunks()) {
      for (double value : chunk) {
        most = value > most ? value : most;
        least = value < least && value > Double.NEGATIVE_INFINITY ? value : least;
      }
    }
    return most > 0 ? most : least < 0 ? -least : 1;
  }
}
