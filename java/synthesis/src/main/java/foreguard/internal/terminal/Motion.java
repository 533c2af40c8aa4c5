package foreguard.internal.terminal;

import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The motion in which a fallback settles: rest, a circle or a course, wherever it may start. */
final class Motion {
  final FallbackLoop loop;
  final double[] state;

  /** The heading that turns on a circle, or -1. */
  final int heading;

  private final Machine machine;
  private final double[] input;
  private final double[] rates;
  private final boolean[] free;

  Motion(FallbackLoop loop, double[] state) {
    this.loop = loop;
    this.state = state;
    machine = loop.machine;
    input = loop.input(state);
    rates = machine.rates(state, input);
    int[] headings = states().filter(loop.roles::isHeading).toArray();
    heading = IntStream.of(headings).filter(i -> machine.moves(i, rates[i])).findFirst().orElse(-1);
    free = new boolean[state.length];
    for (int i = 0; i < state.length; i++) {
      free[i] = !loop.isInternal(i) && machine.moves(i, rates[i]);
      for (int turned : headings) {
        free[i] |= loop.roles.isPosition(i) && machine.moves(i, turnedBy(turned, 0.25)[i]);
      }
    }
  }

  private IntStream states() {
    return IntStream.range(0, state.length);
  }

  /** Returns the rates with a heading turned by a share of its period. */
  private double[] turnedBy(int angle, double share) {
    double[] turned = state.clone();
    turned[angle] += share * machine.width(angle);
    return machine.rates(turned, input);
  }

  /** Returns whether a state goes on changing in this motion. */
  boolean isFree(int index) {
    return free[index];
  }

  /** Returns the time of a lap, or 0. */
  double lap() {
    return heading < 0 ? 0 : machine.width(heading) / Math.abs(rates[heading]);
  }

  /**
   * Returns the centre of the circle, by position. With the rate a cos(w t) + b sin(w t) + c, a
   * position less (a sin(w t) - b cos(w t)) / w changes at the rate c.
   */
  Map<Node, Node> centre() {
    Map<Node, Node> centre = new HashMap<>();
    for (int i = 0; heading >= 0 && i < state.length; i++) {
      double first = -state[heading] / machine.width(heading);
      double a = (turnedBy(heading, first)[i] - turnedBy(heading, first + 0.5)[i]) / 2;
      double b = (turnedBy(heading, first + 0.25)[i] - turnedBy(heading, first + 0.75)[i]) / 2;
      double frequency = 2 * Math.PI / machine.width(heading);
      Node angle = Formulas.sum(Formulas.ZERO, frequency, machine.model.states().get(heading));
      double turn = frequency * rates[heading];
      Node position = machine.model.states().get(i);
      Node sine = Node.apply(Operator.SIN, angle);
      Node cosine = Node.apply(Operator.COS, angle);
      centre.put(
          position,
          Formulas.sum(Formulas.sum(position, -over(i, a, turn), sine), over(i, b, turn), cosine));
    }
    return centre;
  }

  private double over(int index, double rate, double divisor) {
    return machine.moves(index, rate) ? Digits.nearest(rate / divisor, 4) : 0;
  }

  /**
   * Returns the rate of each position that drifts for ever, or of the circle's centre. It is a
   * formula in the states that the fallback leaves as they are.
   */
  Map<Node, Node> drift(IntPredicate isRegulated) {
    Map<String, Double> steady = values(isRegulated);
    for (int j = 0; j < input.length; j++) {
      steady.put(machine.model.inputNames().get(j), input[j]);
    }
    List<Node> formulas = Formulas.simplified(Nodes.withValues(machine.model.rates(), steady));
    Map<Node, Node> drift = new HashMap<>();
    for (int i = 0; i < state.length; i++) {
      Node rate =
          heading < 0
              ? formulas.get(i)
              : Node.constant(over(i, rates[i] + turnedBy(heading, 0.5)[i], 2));
      if (free[i] && i != heading && !rate.equals(Formulas.ZERO)) {
        drift.put(machine.model.states().get(i), rate);
      }
    }
    return drift;
  }

  /** Returns some of the states' values, by name. */
  Map<String, Double> values(IntPredicate states) {
    Map<String, Double> values = new HashMap<>();
    states().filter(states).forEach(i -> values.put(machine.box.range(i).name(), state[i]));
    return values;
  }

  /** Returns what the machine does, in a few words. */
  String describe() {
    if (heading >= 0) {
      return "circles";
    }
    boolean travels = states().anyMatch(i -> free[i] && !machine.isClock(i));
    return travels ? "holds a steady course" : "comes to rest";
  }
}
