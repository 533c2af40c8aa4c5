package foreguard.internal.fit;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model with its <em>unknowns</em>, which are, in one vector: the free constants, the mean of
 * each disturbance, the delay, and a fixed offset in the measurement of each state.
 */
final class FreeModel {
  private static final int SAMPLES = 64;

  final ProblemDefinition problem;
  final List<String> constants;
  final Domain states;
  final Domain inputs;
  final Domain disturbances;

  /** From the states, the inputs and the unknowns before the delay. */
  final Tape dynamics;

  final int stateCount;

  /** The position of the delay among the unknowns. */
  final int delay;

  /** The unknowns as the problem states them. */
  final double[] stated;

  /** By state, the turn by which a log may wrap it, or 0. */
  final double[] turns;

  /** By state, a size against which its errors count as small. */
  final double[] scales;

  /** Seeded arguments of f from all of the problem's box, with the stated unknowns. */
  final List<double[]> samples;

  /** Takes a model in which at least these constants are variables. */
  FreeModel(ProblemDefinition problem, ModelDefinition model, List<String> constants) {
    this.problem = problem;
    this.constants = List.copyOf(constants);
    states = model.stateBox();
    inputs = model.inputBox();
    disturbances = model.disturbanceBox();
    stateCount = states.ranges().size();
    List<String> free = new ArrayList<>(constants);
    free.addAll(disturbances.names());
    Map<String, Double> values = new HashMap<>(problem.constants());
    values.putAll(model.parameters());
    values.putAll(disturbances.midpoints());
    delay = free.size();
    stated =
        Arrays.copyOf(
            free.stream().mapToDouble(name -> values.getOrDefault(name, 0.0)).toArray(),
            delay + 1 + stateCount);
    free.forEach(values::remove);
    dynamics =
        Tapes.compile(
            Stream.concat(model.variables().stream(), free.stream().map(Node::variable)).toList(),
            Nodes.withValues(model.writtenRates(), values));
    scales = states.ranges().stream().mapToDouble(Domain.Range::scale).toArray();
    var random = new SplittableRandom(1);
    samples = Stream.generate(() -> sample(random)).limit(SAMPLES).toList();
    turns = IntStream.range(0, stateCount).mapToDouble(this::turn).toArray();
  }

  private double[] sample(SplittableRandom random) {
    double[] point =
        Arrays.copyOf(states.plus(inputs.ranges()).sample(random), dynamics.inputCount());
    System.arraycopy(stated, 0, point, argument(0), delay);
    return point;
  }

  /** Sensors wrap an angle even where the problem does not call it periodic. */
  private double turn(int state) {
    if (states.range(state).periodic()) {
      return states.range(state).width();
    }
    double effect = effect(state, 1);
    return effect > 0 && effect(state, 2 * Math.PI) < 1e-9 * effect ? 2 * Math.PI : 0;
  }

  private double effect(int argument, double step) {
    return Arrays.stream(changes(argument, step)).map(Math::abs).filter(Double::isFinite).sum();
  }

  /** Returns how each rate changes at each sample when one argument of f moves. */
  double[] changes(int argument, double step) {
    var f = new TapeFunction(dynamics);
    double[] changes = new double[samples.size() * stateCount];
    for (int k = 0; k < samples.size(); k++) {
      double[] moved = samples.get(k).clone();
      moved[argument] += step;
      double[] before = f.apply(samples.get(k));
      double[] after = f.values(moved);
      for (int i = 0; i < stateCount; i++) {
        changes[k * stateCount + i] = (after[i] - before[i]) / scales[i];
      }
    }
    return changes;
  }

  /** Returns whether f divides by a constant, or the like, so that it must keep its sign. */
  boolean isSingularAtZero(int constant) {
    return Arrays.stream(changes(argument(constant), -stated[constant])).noneMatch(Double::isFinite)
        || Arrays.stream(changes(argument(constant), -stated[constant] * (1 - 1e-9)))
            .anyMatch(
                change -> Math.abs(change) > 1e4 * effect(argument(constant), stated[constant]));
  }

  /** Returns the position of an unknown among the arguments of f. */
  int argument(int unknown) {
    return stateCount + inputs.ranges().size() + unknown;
  }

  /** Returns the position of a state's offset among the unknowns. */
  int offset(int state) {
    return delay + 1 + state;
  }

  /** Returns a constant's size: its stated value, or the width of its bounds if that is more. */
  double size(int constant) {
    double size = Math.abs(stated[constant]);
    for (Domain.Range range : problem.model().uncertainty().constants().ranges()) {
      size = range.name().equals(constants.get(constant)) ? Math.max(size, range.width()) : size;
    }
    return size > 0 ? size : 1;
  }

  /** Returns a difference of two values of a state, the short way round. */
  double wrapped(int state, double difference) {
    return turns[state] > 0
        ? difference - turns[state] * Math.rint(difference / turns[state])
        : difference;
  }
}
