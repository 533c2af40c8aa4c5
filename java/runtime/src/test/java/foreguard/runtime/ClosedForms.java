package foreguard.runtime;

import foreguard.runtime.internal.geometry.Geometry;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.table.TableBuilder;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Tables filled from formulas, so that tests need no solver. */
public final class ClosedForms {
  public static final double RADIUS = 4;
  public static final Grid PLANE =
      Grid.of(List.of("x", "y"), List.of(Axis.of(-10, 10, 41), Axis.of(-10, 10, 41)));

  /** A single integrator with speeds up to 2, beside a disc: H = h. */
  public static final BarrierTable DISC = integrator(ClosedForms::discDistance);

  /** A car that turns on a radius of at most 2, beside the disc. H has a ridge head-on. */
  public static final BarrierTable DUBINS = dubins();

  private ClosedForms() {}

  public static double discDistance(double[] state) {
    return Math.hypot(state[0], state[1]) - RADIUS;
  }

  public static Grid grid(Axis... axes) {
    return Grid.of(IntStream.range(0, axes.length).mapToObj(i -> "s" + i).toList(), List.of(axes));
  }

  /** Returns a table of values alone. */
  public static BarrierTable table(Grid grid, ToDoubleFunction<double[]> formula) {
    return fill(grid, formula).build("name: formula\n", Optional.empty(), Geometry.PLAIN);
  }

  public static TableBuilder fill(Grid grid, ToDoubleFunction<double[]> formula) {
    var builder = new TableBuilder(grid);
    for (long node = 0; node < grid.size(); node++) {
      double value = formula.applyAsDouble(grid.state(node));
      builder.set(
          node, value, Double.isFinite(value) ? NodeStatus.OPTIMAL : NodeStatus.UNREACHABLE);
    }
    return builder;
  }

  /** Returns any values on the plane, with the single integrator and the disc as their system. */
  public static BarrierTable integrator(ToDoubleFunction<double[]> formula) {
    return fill(PLANE, formula)
        .build(
            "name: disc\n",
            Optional.of(integratorPlant(noRows(), Optional.empty())),
            Geometry.PLAIN);
  }

  public static ModelTapes integratorPlant(Tape inputConstraints, Optional<Tape> alpha) {
    return new ModelTapes(
        List.of(new InputBounds("vx", -2, 2), new InputBounds("vy", -2, 2)),
        tape(4, new double[0], new int[] {2, 3}),
        inputConstraints,
        discTape(2),
        alpha,
        alpha.isPresent() ? 0 : 2,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  private static BarrierTable dubins() {
    var grid =
        Grid.of(List.of("x", "y", "psi"), List.of(PLANE.axis(0), PLANE.axis(1), Axis.angle(41)));
    Tape dynamics =
        tape(
            5,
            new double[0],
            new int[] {6, 5, 4},
            step(Op.SIN_COS, 5, 2, 0, 6),
            step(Op.MUL, 5, 3, 5, 0),
            step(Op.MUL, 6, 3, 6, 0));
    var inputs = List.of(new InputBounds("v", 1, 2), new InputBounds("omega", -0.9, 0.9));
    return fill(grid, ClosedForms::dubinsValue)
        .build(
            "name: dubins\n",
            Optional.of(
                new ModelTapes(
                    inputs,
                    dynamics,
                    noRows(),
                    discTape(3),
                    Optional.empty(),
                    0.5,
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty())),
            Geometry.PLAIN);
  }

  private static double dubinsValue(double[] s) {
    double turn = 2;
    double distance = Math.hypot(s[0], s[1]);
    if (s[0] * Math.cos(s[2]) + s[1] * Math.sin(s[2]) >= 0) {
      return distance - RADIUS;
    }
    double cross = Math.abs(s[0] * Math.sin(s[2]) - s[1] * Math.cos(s[2]));
    return Math.sqrt(distance * distance + 2 * turn * cross + turn * turn) - turn - RADIUS;
  }

  public static Tape noRows() {
    return tape(2, new double[0], new int[0]);
  }

  private static Tape discTape(int states) {
    int result = states + 1;
    return tape(
        states,
        new double[] {RADIUS},
        new int[] {result},
        step(Op.MUL, result, 0, 0, 0),
        step(Op.MUL_ADD, result, 1, 1, result),
        step(Op.SQRT, result, result, 0, 0),
        step(Op.SUB, result, result, states, 0));
  }

  public static int[] step(Op op, int destination, int a, int b, int c) {
    return new int[] {op.code(), destination, a, b, c};
  }

  /** Returns a tape with two temporaries. */
  public static Tape tape(int inputs, double[] constants, int[] outputs, int[]... steps) {
    int[] code = Arrays.stream(steps).flatMapToInt(Arrays::stream).toArray();
    return new Tape(inputs, constants, code, outputs, inputs + constants.length + 2);
  }
}
