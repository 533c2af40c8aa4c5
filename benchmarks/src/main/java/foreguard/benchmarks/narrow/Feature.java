package foreguard.benchmarks.narrow;

import foreguard.Expr;
import foreguard.Lookup;
import foreguard.OccupancyMap;
import java.util.Arrays;

/**
 * A bump of height 1 along one variable, once for Foreguard and once in plain arithmetic. It is 0,
 * or under 1e-10, further than a width from its centre.
 */
record Feature(Form form, double centre, double width) {
  /**
   * A map reaches this far to each side of the centre. Its rim is a wall, so it is read only within
   * half that.
   */
  private static final double MAP_REACH = 6;

  private static final int MAP_ROWS = 7;

  enum Form {
    GAUSSIAN,
    TENT,
    STRIP,
    LOOKUP,
    MAP
  }

  double at(double variable) {
    double z = Math.abs(variable - centre) / (width / 2);
    return switch (form) {
      case GAUSSIAN -> Math.exp(-6.25 * z * z);
      case TENT, LOOKUP -> Math.max(0, 1 - z);
      case STRIP, MAP -> Math.max(0, Math.min(1, 2 - 2 * z));
    };
  }

  Expr at(Expr variable) {
    double half = width / 2;
    Expr z = variable.minus(centre).dividedBy(half);
    return switch (form) {
      case GAUSSIAN -> Expr.exp(z.pow(2).times(-6.25));
      case TENT -> ramp(Expr.abs(z));
      case STRIP -> Expr.min(Expr.of(1), ramp(Expr.abs(z)).times(2));
      case LOOKUP -> {
        double[] knots = {centre - half, centre, centre + half};
        yield Lookup.of("bump", knots, new double[] {0, 1, 0}).at(variable);
      }
      case MAP -> {
        Expr x =
            Expr.max(
                Expr.of(centre - MAP_REACH / 2),
                Expr.min(Expr.of(centre + MAP_REACH / 2), variable));
        yield Expr.min(Expr.of(1), ramp(wall(half).distance(x, Expr.of(0)).times(2 / half)));
      }
    };
  }

  private static Expr ramp(Expr z) {
    return Expr.max(Expr.of(0), Expr.of(1).minus(z));
  }

  /** A map that is free but for one column of cells at the centre. */
  private OccupancyMap wall(double cell) {
    int side = (int) (MAP_REACH / cell);
    boolean[] row = new boolean[2 * side + 1];
    Arrays.fill(row, true);
    row[side] = false;
    boolean[][] free = new boolean[MAP_ROWS][];
    Arrays.fill(free, row);
    return OccupancyMap.of(
        "wall", free, cell, centre - (side + 0.5) * cell, -MAP_ROWS * cell / 2, 0);
  }
}
