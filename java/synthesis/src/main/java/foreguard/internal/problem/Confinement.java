package foreguard.internal.problem;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.RandomSearch;
import foreguard.internal.domain.SampledSet;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Adds the faces of confined axes to h and F. Each face has a band along it. Its term in h rises
 * from 0 to delta across the band, and F loses whatever lies in the band, so that h >= delta still
 * holds on F.
 *
 * <p>The band is the widest of a few that F does not enter. If F enters them all, it is the widest
 * that leaves F as much room again. So the search of F only chooses among round numbers, and axes
 * that a symmetry exchanges get the same weight. The search uses the parameters' values, but F is
 * cut off for all values.
 */
public final class Confinement {
  /** The bands, as shares of the axis. */
  private static final double[] SHARES = {1.0 / 8, 1.0 / 16, 1.0 / 32, 1.0 / 64};

  /** F may touch a band without entering it. */
  private static final double ENTERED = 0.99;

  private static final int DRAWS = 200;
  private static final int DESCENTS = 4;
  private static final int TRIALS = 1500;
  private static final int DOUBLINGS = 4;
  private static final double ROUNDING = 1e-9;

  /** h and F, with the faces. */
  record Sets(Node constraint, List<Inequality> terminalSet) {}

  /** With the time as one more state, if h or F uses it. */
  private final Domain states;

  private final List<Node> variables;
  private final List<Integer> axes;
  private final TapeFunction slacks;

  private Confinement(ProblemDraft draft, Node constraint) {
    ModelDefinition model = draft.model;
    boolean timed = Parameters.usesTime(model, constraint, draft.terminalSet);
    var times = new Domain.Range(Parameters.TIME, 0, draft.horizon, false);
    states = timed ? model.stateBox().plus(List.of(times)) : model.stateBox();
    variables = states.names().stream().map(Node::variable).toList();
    axes = draft.confinedStates().stream().map(states.names()::indexOf).toList();
    slacks = Tapes.slacks(variables, Parameters.fix(draft.terminalSet, model));
  }

  static Sets apply(ProblemDraft draft, Node constraint) {
    return draft.confined.isEmpty()
        ? new Sets(constraint, draft.terminalSet)
        : new Confinement(draft, constraint).sets(draft, constraint);
  }

  /** Returns the band for an F around a state this far from a face. Both are shares of the axis. */
  public static double bandBeside(double distance) {
    return Arrays.stream(SHARES)
        .filter(share -> 2 * share <= distance)
        .findFirst()
        .orElse(SHARES[SHARES.length - 1]);
  }

  private Sets sets(ProblemDraft draft, Node constraint) {
    Domain around = aroundTerminalSet();
    double delta = draft.delta.orElseGet(() -> leastOnTerminalSet(draft, constraint, around));
    List<Node> pieces = new ArrayList<>(List.of(constraint));
    List<Inequality> relations = new ArrayList<>(draft.terminalSet);
    Domain core = around;
    for (int axis : axes) {
      Domain.Range range = states.range(axis);
      Node state = Node.variable(range.name());
      double band = band(around, axis);
      pieces.add(state.minus(range.min()).times(delta / band));
      pieces.add(Node.constant(range.max()).minus(state).times(delta / band));
      relations.add(Inequality.atLeast(state, range.min() + band));
      relations.add(new Inequality(Node.constant(range.max() - band), state));
      core = inner(core, axis, band);
      if (member(core).isEmpty()) {
        throw noRoom(axis);
      }
    }
    return new Sets(Node.apply(Operator.MIN, pieces), List.copyOf(relations));
  }

  /** Returns a box that meets F. It may pass the grid, on the axes that are not confined. */
  private Domain aroundTerminalSet() {
    Domain box = states;
    for (int i = 0; i < DOUBLINGS && (i == 0 || member(box).isEmpty()); i++) {
      box = box.doubled();
      for (int axis : axes) {
        box = inner(box, axis, 0);
      }
    }
    if (member(box).isEmpty()) {
      Domain wide = box.doubled().doubled();
      throw noRoom(
          axes.stream()
              .filter(axis -> member(inner(wide, axis, 0)).isEmpty())
              .findFirst()
              .orElse(axes.get(0)));
    }
    return box;
  }

  private double band(Domain around, int axis) {
    double[] bands = Arrays.stream(SHARES).map(s -> s * states.range(axis).width()).toArray();
    return Arrays.stream(bands)
        .filter(band -> !enters(around, axis, ENTERED * band))
        .findFirst()
        .orElseGet(
            () ->
                Arrays.stream(bands)
                    .filter(band -> member(inner(around, axis, 2 * band)).isPresent())
                    .findFirst()
                    .orElseThrow(() -> noRoom(axis)));
  }

  private boolean enters(Domain around, int axis, double band) {
    Domain.Range range = states.range(axis);
    return member(around.with(axis, range.min(), range.min() + band)).isPresent()
        || member(around.with(axis, range.max() - band, range.max())).isPresent();
  }

  private Domain inner(Domain box, int axis, double band) {
    return box.with(axis, states.range(axis).min() + band, states.range(axis).max() - band);
  }

  /** Stands in for delta. Two digits hide the search's last bits, which processors round apart. */
  private double leastOnTerminalSet(ProblemDraft draft, Node constraint, Domain around) {
    TapeFunction h = Tapes.function(variables, List.of(Parameters.fix(constraint, draft.model)));
    double least =
        h.least(
            RandomSearch.of(
                around,
                member(around).orElseThrow(),
                x -> violation(x) <= ROUNDING ? h.least(x) : Double.POSITIVE_INFINITY,
                TRIALS,
                new SplittableRandom(1)));
    Rules.require(
        least > ROUNDING && Double.isFinite(least),
        key(axes.get(0)),
        "the faces are scaled by delta, which is missing, and h is not above 0 on all of the"
            + " terminal set; give delta, and move the terminal set away from the constraint's edge");
    return BigDecimal.valueOf(least).round(new MathContext(2)).doubleValue();
  }

  private Optional<double[]> member(Domain box) {
    var random = new SplittableRandom(1);
    List<double[]> draws = Stream.generate(() -> box.sample(random)).limit(DRAWS).toList();
    return RandomSearch.cheapest(draws, this::violation, DESCENTS).stream()
        .map(x -> violation(x) == 0 ? x : RandomSearch.of(box, x, this::violation, TRIALS, random))
        .filter(x -> violation(x) <= ROUNDING)
        .findFirst();
  }

  private double violation(double[] state) {
    return SampledSet.violation(slacks, state);
  }

  private SettingException noRoom(int axis) {
    Domain.Range range = states.range(axis);
    return new SettingException(
        key(axis),
        ("no state of the terminal set was found clear of the faces at %s and %s, so no witness"
                + " could stay between them; widen the axis around the terminal set, or remove"
                + " confined")
            .formatted(Printer.number(range.min()), Printer.number(range.max())));
  }

  private String key(int axis) {
    return "states." + states.range(axis).name() + ".confined";
  }
}
