package foreguard.internal.equilibrium;

import static foreguard.internal.equilibrium.Equilibrium.KEY;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Printer;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.Rules;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * F and delta, as derived from an equilibrium. F is text, so that a file can hold the same numbers.
 */
public record DerivedSet(String relation, double delta) {
  private static final String WEIGHTS = "terminal.weights";

  /** Without a delta, h may fall to this share of its value at the equilibrium. */
  private static final double KEPT = 0.5;

  /** The least h is found by a search, which ends a little above it. */
  private static final double DELTA_SAFETY = 0.99;

  /**
   * Derives the set of a checked draft that has an equilibrium. Its h has the parameters' values.
   */
  public static DerivedSet of(ProblemDraft draft, Node h) {
    try {
      return derive(draft, h);
    } catch (NoClassDefFoundError missing) {
      throw new SettingException(
          KEY,
          "it needs the library Hipparchus (%s); add hipparchus-core to the class path, or on the"
                  .formatted(missing.getMessage())
              + " module path pass --add-modules hipparchus.core");
    }
  }

  private static DerivedSet derive(ProblemDraft draft, Node h) {
    checkNames(KEY, draft.equilibrium, draft.model);
    checkNames(WEIGHTS, draft.weights, draft.model);
    draft.weights.forEach((name, weight) -> Rules.positive(WEIGHTS + "." + name, weight));
    var system = new Equilibrium(draft, h);
    double floor = floor(draft, system);
    List<String> free = IntStream.of(system.free).mapToObj(draft.model.inputNames()::get).toList();
    Regulator regulator =
        Regulator.of(system, weights(draft, draft.model.stateNames()), weights(draft, free))
            .orElseThrow(
                () ->
                    new SettingException(
                        KEY,
                        "the system linearised there cannot be stabilised: some state neither"
                            + " settles by itself nor answers to an input, as a parked car cannot"
                            + " move sideways; choose another equilibrium, or write terminal.set"));
    var search = new LevelSearch(system, regulator);
    OptionalDouble found = search.level(floor);
    Rules.require(
        found.isPresent(),
        KEY,
        "the regulator keeps no set around it in simulation; give its values more digits, use"
            + " more steps, smooth any kink of the dynamics there, or write terminal.set");
    double level = roundDown(found.orElseThrow());
    return new DerivedSet(
        cost(system, regulator.costMatrix()) + " <= " + Printer.number(level),
        draft.delta.orElseGet(() -> roundDown(DELTA_SAFETY * search.leastConstraint(level))));
  }

  /** Returns a copy of the draft that has this set and delta in place of its equilibrium. */
  public ProblemDraft applyTo(ProblemDraft draft) {
    var scope = new Scope();
    draft.model.stateNames().forEach(name -> scope.define(name, Node.variable(name)));
    ProblemDraft copy = draft.copy();
    copy.terminalSet = Parser.relations(relation, scope);
    copy.delta = OptionalDouble.of(delta);
    copy.equilibrium = Map.of();
    copy.weights = Map.of();
    return copy;
  }

  private static void checkNames(String key, Map<String, Double> values, ModelDefinition model) {
    List<String> known = model.variableNames();
    for (String name : values.keySet()) {
      Rules.require(known.contains(name), key, Names.unknown("state or input", name, known));
    }
  }

  private static double floor(ProblemDraft draft, Equilibrium system) {
    double h = system.clearance();
    String there = "h is " + Printer.number(h) + " at the equilibrium";
    Rules.require(h > 0 && Double.isFinite(h), KEY, there + "; choose one where h is above 0");
    Rules.require(
        system.room(new double[system.state.length]) > 0,
        KEY,
        "it is at or beyond a face of a confined axis; widen the axis");
    Rules.require(
        draft.delta.orElse(0) < h, "delta", there + "; give less than that, or remove delta");
    return draft.delta.orElse(KEPT * h);
  }

  private static double[] weights(ProblemDraft draft, List<String> names) {
    return names.stream().mapToDouble(name -> draft.weights.getOrDefault(name, 1.0)).toArray();
  }

  /** Writes x' P x, in which x is each state's deviation over its unit. */
  private static String cost(Equilibrium system, double[][] p) {
    var text = new StringBuilder();
    for (int i = 0; i < p.length; i++) {
      for (int j = i; j < p.length; j++) {
        double factor = (i == j ? 1 : 2) * p[i][j] / (system.stateUnit(i) * system.stateUnit(j));
        if (factor != 0) {
          double size = new BigDecimal(Math.abs(factor)).round(new MathContext(10)).doubleValue();
          text.append(text.isEmpty() ? "" : factor < 0 ? " - " : " + ")
              .append(Printer.number(size) + "*" + deviation(system, i))
              .append(i == j ? "^2" : "*" + deviation(system, j));
        }
      }
    }
    return text.toString();
  }

  /** A periodic state's deviation is the shorter way round. */
  private static String deviation(Equilibrium system, int i) {
    Domain.Range range = system.states.range(i);
    double centre = system.state[i];
    String sign = centre < 0 ? " + " : " - ";
    String plain =
        centre == 0
            ? range.name()
            : "(" + range.name() + sign + Printer.number(Math.abs(centre)) + ")";
    if (!range.periodic()) {
      return plain;
    }
    String frequency = Printer.number(2 * Math.PI / range.width());
    return frequency.equals("1")
        ? "atan2(sin(%1$s), cos(%1$s))".formatted(plain)
        : "(atan2(sin(%2$s*%1$s), cos(%2$s*%1$s))/%2$s)".formatted(plain, frequency);
  }

  private static double roundDown(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(2, RoundingMode.FLOOR)).doubleValue();
  }
}
