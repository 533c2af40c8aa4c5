package foreguard.runtime.internal.filter;

import foreguard.runtime.Barrier;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.ShiftBreach;
import foreguard.runtime.internal.cbf.BarrierCondition;
import foreguard.runtime.internal.constraint.Obstacle;
import foreguard.runtime.internal.table.GridTable;
import foreguard.runtime.internal.verifier.PlanVerifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A barrier of a {@link TableFilter}, as its user places and shifts it. */
final class TableBarrier implements Barrier {
  private final GridTable table;
  private final Obstacle obstacle;
  private final PlanVerifier verifier;
  final BarrierCondition condition;

  /** The states that f depends on. */
  private final List<String> bound;

  private final int states;
  private final double period;

  /** Made once, so that a control loop can ask which barrier binds without allocating. */
  final Optional<Barrier> asOptional = Optional.of(this);

  TableBarrier(
      GridTable table,
      Obstacle obstacle,
      BarrierCondition condition,
      PlanVerifier verifier,
      int states,
      double period) {
    this.table = table;
    this.obstacle = obstacle;
    this.condition = condition;
    this.verifier = verifier;
    this.states = states;
    List<String> names = table.grid().names();
    bound =
        names.stream()
            .filter(
                name -> table.hasSystem() && table.requireSystem().dependsOn(names.indexOf(name)))
            .toList();
    this.period = period;
    verifier.changeWorld();
  }

  @Override
  public Barrier at(String state, double offset, double velocity) {
    if ((offset != 0 || velocity != 0) && bound.contains(state)) {
      throw new InvalidInputException(
          ("a barrier is moved along %s, on which the dynamics depend, so its table does not hold"
                  + " there; leave %s at 0, or make a table for the obstacle where it stands")
              .formatted(state, state));
    }
    obstacle.frame().place(state, offset, velocity);
    return changed();
  }

  @Override
  public Barrier turn(double angle, double rate) {
    obstacle.frame().turn(angle, rate);
    return changed();
  }

  @Override
  public Barrier shift(double lambda) {
    obstacle.shift().setLimit(table.largestShift());
    obstacle.shift().set(lambda);
    return changed();
  }

  @Override
  public Barrier shift(DoubleUnaryOperator lambda) {
    obstacle.shift().setLimit(table.largestShift());
    obstacle.shift().set(Objects.requireNonNull(lambda));
    return this;
  }

  /** A lap is taken to be clear only of obstacles that are still, so only those matter. */
  private Barrier changed() {
    if (obstacle.isStill()) {
      verifier.changeWorld();
    }
    return this;
  }

  /** Returns the most that b can be, under the shift at time 0. */
  double largestValue() {
    return table.largestValue() + obstacle.shift().at(0);
  }

  @Override
  public BarrierTable table() {
    return table;
  }

  @Override
  public boolean isActive() {
    return condition.isActive();
  }

  @Override
  public double value() {
    return condition.value();
  }

  @Override
  public double clearance(double time, double[] state) {
    Require.length("state", state.length, states);
    table.requireSystem();
    obstacle.frame().showAt(time);
    return obstacle.value(state, 0) + obstacle.shift().at(time);
  }

  @Override
  public Optional<ShiftBreach> checkShift(double from, double to) {
    if (!(from <= to && Double.isFinite(to - from))) {
      throw new InvalidInputException(
          "a shift is checked from t = %s to %s; give finite times, in order".formatted(from, to));
    }
    return obstacle.shift().check(from, to, period);
  }

  @Override
  public Optional<ShiftBreach> shiftBreach() {
    return obstacle.shift().firstBreach();
  }
}
