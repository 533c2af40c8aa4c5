package foreguard.runtime.internal;

import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
    Optional<Plant> plant,
    Geometry geometry,
    Exposure exposure) {
  /** Makes a table that no disturbance has been measured on. */
  public TableData(
      Grid grid, NodeStore nodes, String problem, Optional<Plant> plant, Geometry geometry) {
    this(grid, nodes, problem, plant, geometry, Exposure.NONE);
  }

  /** Makes a table with neither a pose nor a reduction. */
  public TableData(Grid grid, NodeStore nodes, String problem, Optional<Plant> plant) {
    this(grid, nodes, problem, plant, Geometry.PLAIN);
  }

  /** Returns the same table, with what was measured on it. */
  public TableData with(Exposure measured) {
    return new TableData(grid, nodes, problem, plant, geometry, measured);
  }

  /** Returns the horizon that the table stores, or else that which its problem's text shows. */
  public Optional<Horizon> horizon() {
    return plant.flatMap(Plant::horizon).or(() -> Horizon.inText(problem));
  }

  /** Returns the oldest file format that holds this table without being misread. */
  public int formatVersion() {
    boolean needsSecond =
        !geometry.equals(Geometry.PLAIN)
            || disturbances().isPresent()
            || plant.filter(Plant::hasCalls).isPresent();
    return needsSecond ? 2 : 1;
  }

  /** Returns the disturbances that the values withstand. */
  public Optional<Disturbances> disturbances() {
    return plant.flatMap(Plant::disturbances);
  }

  /**
   * Returns the name of each status code. Callers switch over the codes, so there is no new one.
   */
  public List<String> statusNames() {
    return Arrays.stream(NodeStatus.values())
        .map(s -> s == NodeStatus.IMPORTED && disturbances().isPresent() ? "robust" : s.label())
        .toList();
  }

  /** Scans for the largest H. If none is positive, it is the largest size of any, or else 1. */
  public double height() {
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
