package foreguard.internal.terminal;

import foreguard.internal.domain.Digits;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.Confinement;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * For each part of h, a formula for what the steady motion from a state keeps of it. That is the
 * part itself at rest, its value at the centre of a circle, and its least value along a course.
 * Where the last has no formula, the part must already be rising.
 */
final class Clearances {
  /**
   * States that f depends on, and that the fallback leaves alone, may pass their ranges by this.
   */
  private static final double BEYOND = 0.1;

  /** The share of an input's range that holding the machine must leave at each end. */
  private static final double SPARE = 0.05;

  private static final int DRAWS = 500;

  final Motion motion;
  final Funnel funnel;

  /** The parts of h, and then the faces of confined axes. */
  final List<Node> parts;

  final List<Node> kept = new ArrayList<>();

  /** What must hold besides. */
  final List<Inequality> conditions = new ArrayList<>();

  /** Where the points of {@link Funnel#state} are drawn. */
  final Domain points;

  final Map<Node, Node> drift;

  Clearances(Motion motion, Funnel funnel, double delta) {
    this.motion = motion;
    this.funnel = funnel;
    Machine machine = motion.loop.machine;
    drift = motion.drift(funnel::regulates);
    parts = new ArrayList<>(machine.parts);
    Domain box = machine.box.doubled();
    for (int i = 0; i < machine.size(); i++) {
      Domain.Range range = machine.box.range(i);
      Node state = Node.variable(range.name());
      if (machine.confined.contains(range.name())) {
        double room = Math.min(motion.state[i] - range.min(), range.max() - motion.state[i]);
        double band = Confinement.bandBeside(funnel.regulates(i) ? room / range.width() : 1);
        double slope = Digits.down(delta / (band * range.width()));
        Node upper = Node.constant(range.max()).minus(state);
        parts.addAll(
            Formulas.simplified(
                List.of(state.minus(range.min()).times(slope), upper.times(slope))));
      }
      if (funnel.regulates(i)) {
        box = box.with(i, -1, 1);
      } else if (machine.dynamics.dependsOn(i) && machine.isAngle(i)) {
        box = range.periodic() ? box : box.with(i, -Math.PI, Math.PI);
      } else if (!motion.loop.roles.isPosition(i)) {
        double low = Digits.nearest(range.min() - BEYOND * range.scale(), 8);
        double high = Digits.nearest(range.max() + BEYOND * range.scale(), 8);
        box = box.with(i, low, high);
        conditions.add(Inequality.atLeast(state, low));
        conditions.add(new Inequality(Node.constant(high), state));
      }
    }
    points = box;
    requireStrength(machine);
    Map<Node, Node> centre = motion.centre();
    for (Node part : parts) {
      Optional<Node> lowest = Course.lowest(part, drift);
      Node bound =
          lowest.filter(part::equals).isPresent()
              ? part
              : Formulas.simplified(List.of(lowest.orElse(part))).get(0);
      kept.add(Nodes.substitute(bound, centre));
      if (lowest.isEmpty()) {
        Node rise = later(part, motion.loop.step).minus(part).times(Digits.up(1 / delta));
        conditions.add(Inequality.atLeast(Nodes.substitute(rise, centre), 0));
      }
    }
  }

  /** Leaves out the places in which holding the machine takes nearly all of an input, or more. */
  private void requireStrength(Machine machine) {
    List<Node> holding =
        Formulas.simplified(Nodes.withValues(motion.loop.law, motion.values(funnel::regulates)));
    TapeFunction inputs = machine.compile(holding);
    var random = new SplittableRandom(1);
    List<double[]> asked =
        Stream.generate(() -> inputs.apply(points.sample(random))).limit(DRAWS).toList();
    for (int j = 0; j < holding.size(); j++) {
      Domain.Range bounds = machine.model.inputBox().range(j);
      int input = j;
      var found = asked.stream().mapToDouble(u -> u[input]).summaryStatistics();
      double spare = SPARE * bounds.width();
      if (found.getMax() - found.getMin() > spare && found.getMin() < bounds.min() + spare) {
        conditions.add(Inequality.atLeast(holding.get(j), Digits.nearest(bounds.min() + spare, 8)));
      }
      if (found.getMax() - found.getMin() > spare && found.getMax() > bounds.max() - spare) {
        conditions.add(
            new Inequality(Node.constant(Digits.nearest(bounds.max() - spare, 8)), holding.get(j)));
      }
    }
  }

  private Node later(Node part, double time) {
    Map<Node, Node> moved = new HashMap<>();
    drift.forEach((state, rate) -> moved.put(state, Formulas.sum(state, Digits.up(time), rate)));
    return Nodes.substitute(part, moved);
  }

  /** Returns the relations that say that each part keeps its level. */
  List<Inequality> relations(double[] levels) {
    List<Inequality> relations = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      // A witness may miss a relation by 1e-4, which must be little beside the level.
      relations.add(
          levels[i] >= 0.01
              ? Inequality.atLeast(kept.get(i), levels[i])
              : Inequality.atLeast(kept.get(i).dividedBy(Node.constant(levels[i])), 1));
    }
    relations.addAll(conditions);
    return relations;
  }
}
