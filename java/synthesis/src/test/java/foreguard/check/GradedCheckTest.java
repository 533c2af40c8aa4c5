package foreguard.check;

import static foreguard.check.Cases.expect;
import static foreguard.check.Verdict.PASS;
import static foreguard.check.Verdict.WARN;

import foreguard.Expr;
import foreguard.Model;
import foreguard.OccupancyMap;
import foreguard.Problem;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.table.JumpCheck;
import foreguard.internal.diagnosis.table.TableScan;
import foreguard.runtime.Axis;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.Grid;
import foreguard.runtime.NodeStatus;
import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.table.TableBuilder;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** A large table on a map may be too low far from the safe set's edge, but not at it. */
class GradedCheckTest {
  private static final Problem WALL = wall();
  private static final Grid GRID = WALL.model().grid();
  private static final CheckContext CONTEXT = new CheckContext(WALL.definition(), GRID);

  /** The map's rim is at x = 10, so H = 7.5 - x. */
  private static Problem wall() {
    Model.Builder model = Model.builder();
    Expr x = model.state("x", Axis.of(6, 9, 101));
    Expr y = model.state("y", Axis.of(9, 11, 101));
    model.rate(x, model.input("vx", -1, 1));
    model.rate(y, model.input("vy", -1, 1));
    OccupancyMap room = OccupancyMap.of("room", new byte[100 * 200], 100, 0.1, 0, 0, 0);
    return Problem.of(model.build())
        .constraint(room.distance(x, y).minus(2.5))
        .terminalSet(x.atMost(7))
        .horizon(3, 6)
        .gamma(0)
        .build();
  }

  @Test
  void whatIsGivenUpFarFromTheEdgeIsNoJump() {
    expect(PASS, jumpsIfLoweredFrom(90));
  }

  @Test
  void theSameDropAtTheEdgeIsAJump() {
    expect(WARN, jumpsIfLoweredFrom(50));
  }

  private static FindingBuilder jumpsIfLoweredFrom(int column) {
    var builder = new TableBuilder(GRID);
    for (long node = 0; node < GRID.size(); node++) {
      double drop = GRID.indexAlong(node, 0) >= column ? 0.2 : 0;
      builder.set(node, 7.5 - GRID.state(node)[0] - drop, NodeStatus.OPTIMAL);
    }
    BarrierTable table = builder.build("", Optional.empty(), Geometry.PLAIN);
    return JumpCheck.run(CONTEXT, table, new TableScan(CONTEXT, table));
  }
}
