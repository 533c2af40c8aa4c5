package foreguard.runtime.internal.table;

import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.grid.NodeStore;
import foreguard.runtime.internal.grid.PeriodicEnds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.TableData;
import java.util.Objects;
import java.util.Optional;

/**
 * Fills a table in place. Threads may set disjoint nodes at once, provided that they are joined
 * before {@link #build}. A node that is never set has no value and is not converged.
 */
public final class TableBuilder {
  private final Grid grid;
  private final NodeStore nodes;
  private boolean built;

  /** Allocates the nodes, or explains that the heap is too small for them. */
  public TableBuilder(Grid grid) {
    this.grid = grid;
    nodes = NodeStore.allocate(grid);
  }

  /** Sets a node: a finite value where the status has one, and otherwise -infinity. */
  public void set(long node, double value, NodeStatus status) {
    if (built) {
      throw new IllegalStateException("the table is already built");
    }
    if (status.hasValue() ? !Double.isFinite(value) : value != Double.NEGATIVE_INFINITY) {
      throw new IllegalArgumentException(
          "node %s cannot hold %s with the status %s".formatted(node, value, status.label()));
    }
    nodes.set(Objects.checkIndex(node, grid.size()), value, status.code());
  }

  /** Returns a node's value so far. */
  public double value(long node) {
    return nodes.value(Objects.checkIndex(node, grid.size()));
  }

  /** Returns a node's status so far. */
  public NodeStatus status(long node) {
    return NodeStatus.ofCode(nodes.code(Objects.checkIndex(node, grid.size())));
  }

  /**
   * Returns the table, without copying. Both ends of a periodic axis must have been set; where they
   * differ, both take the lower value. Without a system, its filter needs to be given the dynamics.
   */
  public BarrierTable build(String problem, Optional<ModelTapes> system, Geometry geometry) {
    if (system.isPresent() && system.get().stateCount() != grid.dimension()) {
      throw new IllegalArgumentException("the system does not have the states " + grid.names());
    }
    built = true;
    PeriodicEnds.join(grid, nodes);
    return new GridTable(new TableData(grid, nodes, problem, system, geometry));
  }
}
