package foreguard.internal.terminal;

import static foreguard.internal.terminal.Formulas.ZERO;

import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.internal.model.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The fallback of a machine that can rest anywhere, but needs another input in each place, as an
 * arm does under gravity. It has one input for each speed w, with w' = a(x) + B(x) u. The input
 * that solves this for w' = -k w is the computed torque that brakes it.
 */
final class Braking {
  private static final int SAMPLES = 32;

  /** The share of places in which the inputs must be strong enough to hold the machine. */
  private static final double HELD = 0.75;

  private Braking() {}

  /** Returns the law and a state of rest, if the machine is of that kind. */
  static Optional<Motion> of(Machine machine, Horizon pace) {
    ModelDefinition model = machine.model;
    int[] speeds =
        IntStream.range(0, machine.size())
            .filter(
                i ->
                    !Collections.disjoint(
                        Nodes.variables(List.of(model.rates().get(i))), model.inputNames()))
            .toArray();
    if (speeds.length != model.inputs().size() || speeds.length == machine.size()) {
      return Optional.empty();
    }
    double gain = Digits.down(Math.min(0.5 / pace.step(), 4 / machine.quickest()));
    List<Node> law = solve(equations(model, speeds, gain));
    var loop = new FallbackLoop(machine, law, pace);
    var random = new SplittableRandom(1);
    List<double[]> held = new ArrayList<>();
    for (int n = 0; n < SAMPLES; n++) {
      double[] state = machine.box.sample(random);
      IntStream.of(speeds).forEach(i -> state[i] = 0);
      double[] rates = machine.rates(state, loop.input(state));
      if (IntStream.range(0, model.states().size())
          .allMatch(
              i ->
                  machine.isClock(i)
                      || (Double.isFinite(rates[i]) && !machine.moves(i, rates[i])))) {
        held.add(state);
      }
    }
    // Where one input holds it everywhere, a regulator does as well and is simpler.
    boolean varies =
        held.stream()
            .anyMatch(state -> !machine.areAlike(loop.input(state), loop.input(held.get(0))));
    return held.size() >= HELD * SAMPLES && varies && loop.roles.isInRange(held.get(0))
        ? Optional.of(new Motion(loop, held.get(0)))
        : Optional.empty();
  }

  /** Returns the rows of [B | -k w - a]. */
  private static Node[][] equations(ModelDefinition model, int[] speeds, double gain) {
    int count = speeds.length;
    List<Node> rates = IntStream.of(speeds).mapToObj(model.rates()::get).toList();
    Map<String, Double> inputs = new HashMap<>();
    model.inputNames().forEach(name -> inputs.put(name, 0.0));
    List<Node> drift = Formulas.simplified(Nodes.withValues(rates, inputs));
    Node[][] rows = new Node[count][count + 1];
    for (int j = 0; j < count; j++) {
      inputs.put(model.inputNames().get(j), 1.0);
      List<Node> pushed = Formulas.simplified(Nodes.withValues(rates, inputs));
      inputs.put(model.inputNames().get(j), 0.0);
      for (int i = 0; i < count; i++) {
        rows[i][j] = pushed.get(i).equals(drift.get(i)) ? ZERO : pushed.get(i).minus(drift.get(i));
      }
      rows[j][count] = model.states().get(speeds[j]).times(-gain).minus(drift.get(j));
    }
    return rows;
  }

  /** Gauss and Jordan's elimination. The inverse of a mass matrix needs no other pivots. */
  private static List<Node> solve(Node[][] rows) {
    int count = rows.length;
    for (int j = 0; j < count; j++) {
      int column = j;
      int pivot =
          IntStream.range(j, count)
              .filter(i -> !rows[i][column].equals(ZERO))
              .findFirst()
              .orElse(j);
      Collections.swap(Arrays.asList(rows), j, pivot);
      for (int i = 0; i < count; i++) {
        Node factor = rows[i][j].dividedBy(rows[j][j]);
        for (int k = j + 1; i != j && !rows[i][j].equals(ZERO) && k <= count; k++) {
          rows[i][k] =
              rows[j][k].equals(ZERO) ? rows[i][k] : rows[i][k].minus(factor.times(rows[j][k]));
        }
      }
    }
    return Formulas.simplified(
        IntStream.range(0, count).mapToObj(j -> rows[j][count].dividedBy(rows[j][j])).toList());
  }
}
