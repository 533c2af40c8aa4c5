package foreguard;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.Discretisation;
import foreguard.internal.problem.Problems;
import foreguard.runtime.internal.geometry.Geometry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * What makes a model or a problem well formed. The theory's assumptions are not among these rules:
 * a problem that breaks one still synthesizes. Each fault names its problem-file key.
 */
final class Rules {
  private static final double[] ALPHA_SAMPLES = {-1, -1e-3, 0, 1e-3, 1};
  private static final double ALPHA_ROUNDING = 1e-12;
  private static final double LARGEST_END = 1e100;

  private Rules() {}

  static void require(boolean condition, String key, String causeAndFix) {
    if (!condition) {
      throw new SettingException(key, causeAndFix);
    }
  }

  static void check(Model model) {
    List<String> all = model.names();
    for (int i = 0; i < model.rates().size(); i++) {
      String key = "dynamics." + all.get(i);
      Expr rate = model.rates().get(i);
      require(
          !Givens.usesTime(model, rate, List.of()),
          key,
          "it depends on the time t, which only constraint and terminal.set may use; add a state"
              + " t whose rate is 1, or use a parameter");
      usesOnly(key, rate, "states and inputs", all);
    }
    InputLimits.checkConstraints(model);
    useOnly("input_constraints", model.inputConstraints(), "inputs", model.inputNames());
  }

  /** Checks h and F as they were written, and all else that confining an axis rests on. */
  static void checkSets(ProblemDraft draft, Expr constraint) {
    List<String> states = draft.model.states.names();
    List<String> allowed = Givens.namesInSets(draft.model, constraint, draft.terminalSet);
    usesOnly("constraint", constraint, "states", allowed);
    require(
        !draft.terminalSet.isEmpty(),
        "terminal.set",
        "the terminal set is missing; give at least one relation, such as h >= delta + eps");
    useOnly("terminal.set", draft.terminalSet, "states", allowed);
    draft.delta.ifPresent(delta -> positive("delta", delta));
    for (String name : draft.confined) {
      String key = "states." + name + ".confined";
      require(states.contains(name), key, "it is not a state of the model; confine only states");
      var range = draft.model.states.range(states.indexOf(name));
      require(!range.periodic(), key, "a periodic axis has no faces; remove confined or periodic");
      require(
          range.width() > 0,
          key,
          "the axis is a single point; give it a range, or remove confined");
    }
  }

  /** Checks all that deriving F from an equilibrium rests on, and returns h. */
  static Expr checkBeforeDeriving(ProblemDraft draft) {
    require(draft.constraint != null, "constraint", "it is missing; give h, with h >= 0 allowed");
    Expr h = Objects.requireNonNull(draft.constraint);
    ProblemDraft probe = draft.copy();
    probe.terminalSet = List.of(h.atLeast(0));
    checkSets(probe, h);
    checkTime(draft.horizon, draft.discretisation());
    require(
        !Givens.usesTime(draft.model, h, List.of()),
        Equilibrium.KEY,
        "h depends on the time t, so no fixed set is known to stay safe; write terminal.set");
    return Givens.fix(h, draft.model);
  }

  static void check(Problem problem) {
    require(
        !problem.model().isDisturbed()
            || Problems.access().geometry(problem).equals(Geometry.PLAIN),
        "disturbances",
        "their box would have to turn with a pose or a reduction, and it does not; remove pose and"
            + " reduce, and give every state an axis");
    checkConstants(problem);
    checkTime(problem.horizon(), problem.draft.discretisation());
    problem.argminTime().ifPresent(time -> atLeast("argmin_time", time, 0));
    checkStepSize(problem);
    checkRate(problem);
    checkSearch(problem);
    checkSymmetries(problem);
  }

  private static void checkConstants(Problem problem) {
    Model model = problem.model();
    for (Map.Entry<String, Double> constant : problem.constants().entrySet()) {
      String name = constant.getKey();
      String key = "constants." + name;
      SettingException.at(key, () -> Names.check(name));
      atLeast(key, constant.getValue(), -Double.MAX_VALUE);
      require(
          !model.states.names().contains(name) && !model.inputNames().contains(name),
          key,
          "a state or input has this name too; rename one");
      require(!model.parameters().containsKey(name), key, "a parameter has this name; rename one");
      require(
          !model.disturbanceNames().contains(name), key, "a disturbance has this name; rename one");
      require(
          !name.equals(Givens.TIME) || !problem.dependsOnTime(),
          key,
          "h or F uses the time, which has this name; rename the constant");
    }
  }

  private static void checkTime(double horizon, Discretisation cuts) {
    positive("horizon", horizon);
    SettingException.at("steps", () -> Limit.STEPS.check(cuts.steps()));
    atLeast("steps", cuts.steps(), 1);
    long rk4Steps = (long) cuts.steps() * cuts.substeps();
    SettingException.at("substeps", () -> Limit.RK4_STEPS.check(rk4Steps));
  }

  /**
   * Compiling unrolls a step's substeps and checks, and differentiates by every pair of variables.
   */
  private static void checkStepSize(Problem problem) {
    Model model = problem.model();
    long perStep =
        operations(model.rates()) * problem.substeps()
            + operations(List.of(problem.constraint())) * problem.checksPerStep()
            + operations(slacks(problem.terminalSet()))
            + operations(slacks(model.inputConstraints()));
    int variables = model.rates().size() + model.inputNames().size();
    SettingException.at("substeps", () -> Limit.DERIVATIVES.check(perStep * variables * variables));
  }

  private static long operations(List<Expr> roots) {
    return Nodes.postOrder(roots).stream()
        .mapToLong(node -> Operator.cost(node.operands().size()))
        .sum();
  }

  private static List<Expr> slacks(List<Relation> relations) {
    return relations.stream().map(Relation::slack).toList();
  }

  private static void checkRate(Problem problem) {
    atLeast("gamma", problem.gamma(), 0);
    problem.alpha().ifPresent(Rules::checkAlpha);
    require(
        !problem.saturate() || problem.delta().isPresent(),
        "saturate",
        "the saturation level depends on delta, which is missing; give delta");
  }

  /** With another sign, min(h, h + alpha(h) t) would not be the score that alpha defines. */
  private static void checkAlpha(UnaryOperator<Expr> alpha) {
    Expr formula = alpha.apply(Node.variable("h"));
    for (double h : ALPHA_SAMPLES) {
      double value = Nodes.evaluate(formula, Map.of("h", h));
      require(
          h == 0 ? Math.abs(value) <= ALPHA_ROUNDING : value * Math.signum(h) >= -ALPHA_ROUNDING,
          "alpha",
          "alpha(%s) is %s; give an increasing function of h with alpha(0) = 0, such as 0.5*h"
              .formatted(Printer.number(h), Printer.number(value)));
    }
  }

  private static void checkSearch(Problem problem) {
    positive("effort", problem.effort());
    SettingException.at("effort", () -> Limit.EFFORT.check((long) Math.ceil(problem.effort())));
    atLeast("tolerance", problem.tolerance(), 0);
    checkNormSetting(problem, "p", problem.p(), 1);
    checkNormSetting(problem, "offset", problem.offset(), -Double.MAX_VALUE);
  }

  private static void checkNormSetting(
      Problem problem, String key, OptionalDouble value, double least) {
    if (value.isPresent()) {
      atLeast(key, value.getAsDouble(), least);
      require(
          problem.objective() == Objective.P_NORM,
          key,
          "it has no effect on the epigraph objective; remove it, or set objective to p-norm");
    }
  }

  private static void checkSymmetries(Problem problem) {
    List<String> states = problem.model().states.names();
    List<String> inputs = problem.model().inputNames();
    SettingException.at("symmetries", () -> Limit.SYMMETRIES.check(problem.symmetries().size()));
    for (int i = 0; i < problem.symmetries().size(); i++) {
      for (Map.Entry<Expr, Expr> image : problem.symmetries().get(i).images().entrySet()) {
        String name = Node.of(image.getKey()).name();
        String key = "symmetries." + i + "." + name;
        if (states.contains(name)) {
          usesOnly(key, image.getValue(), "states", states);
        } else {
          require(inputs.contains(name), key, "it is not in the model; map a state or an input");
          usesOnly(key, image.getValue(), "inputs", inputs);
        }
      }
    }
  }

  private static void useOnly(
      String key, List<Relation> relations, String kind, List<String> allowed) {
    SettingException.at(key, () -> Limit.RELATIONS.check(relations.size()));
    Set<String> used = Nodes.variables(slacks(relations));
    if (!allowed.containsAll(used)) {
      for (int i = 0; i < relations.size(); i++) {
        usesOnly(key + "." + i, relations.get(i).slack(), kind, allowed);
      }
    }
  }

  static void usesOnly(String key, Expr expr, String kind, List<String> allowed) {
    for (String name : Nodes.variables(List.of(expr))) {
      if (!allowed.contains(name)) {
        throw new SettingException(
            key,
            "it depends on %s; use only the %s here (%s)"
                .formatted(name, kind, String.join(", ", allowed)));
      }
    }
  }

  static void atLeast(String key, double value, double least) {
    require(Double.isFinite(value), key, "it is " + value + "; give a finite number");
    if (value < least) {
      throw new SettingException(
          key, "it is " + Printer.number(value) + "; give at least " + Printer.number(least));
    }
  }

  static void range(String key, double min, double max, boolean periodic) {
    require(
        Math.abs(min) <= LARGEST_END && Math.abs(max) <= LARGEST_END,
        key,
        "it runs from %s to %s; give finite ends, within the limit of 1e100".formatted(min, max));
    require(min <= max, key, "min " + min + " is above max " + max + "; swap them");
    require(min < max || !periodic, key, "its period is 0; give max above min");
  }

  static void positive(String key, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new SettingException(
          key, "it is " + Printer.number(value) + "; give a finite number above 0");
    }
  }
}
