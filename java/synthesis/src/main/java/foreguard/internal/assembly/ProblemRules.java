package foreguard.internal.assembly;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.Rules;
import foreguard.internal.problem.UncertaintyBounds;
import foreguard.internal.problem.VariableMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * What makes a problem well formed. The theory's assumptions are not among these rules: a problem
 * that breaks one still loads, so that it can be checked. Each fault names its problem-file key.
 */
final class ProblemRules {
  private static final double[] ALPHA_SAMPLES = {-1, -1e-3, 0, 1e-3, 1};
  private static final double ALPHA_ROUNDING = 1e-12;

  private ProblemRules() {}

  /** Checks h and F as they were written, and all else that confining an axis rests on. */
  static void checkSets(ProblemDraft draft, Node constraint) {
    List<String> states = draft.model.stateNames();
    draft.model.uncertainty().requireCertain("constraint", List.of(constraint));
    draft.model.uncertainty().requireCertain("terminal.set", Inequality.slacks(draft.terminalSet));
    List<String> allowed = Parameters.namesInSets(draft.model, constraint, draft.terminalSet);
    Rules.usesOnly("constraint", constraint, "states", allowed);
    Rules.require(
        !draft.terminalSet.isEmpty(),
        "terminal.set",
        "the terminal set is missing; give at least one relation, such as h >= delta + eps");
    Rules.useOnly("terminal.set", draft.terminalSet, "states", allowed);
    draft.delta.ifPresent(delta -> Rules.positive("delta", delta));
    for (String name : draft.confined) {
      String key = "states." + name + ".confined";
      Rules.require(
          states.contains(name), key, "it is not a state of the model; confine only states");
      var range = draft.model.stateBox().range(states.indexOf(name));
      Rules.require(
          !range.periodic(), key, "a periodic axis has no faces; remove confined or periodic");
      Rules.require(
          range.width() > 0,
          key,
          "the axis is a single point; give it a range, or remove confined");
    }
  }

  /** Checks all that deriving F from an equilibrium rests on, and returns h. */
  static Node checkBeforeDeriving(ProblemDraft draft) {
    Node h = draft.constraint();
    ProblemDraft probe = draft.copy();
    probe.terminalSet = List.of(Inequality.atLeast(h, 0));
    checkSets(probe, h);
    checkTime(draft);
    Rules.require(
        !Parameters.usesTime(draft.model, h, List.of()),
        "terminal.equilibrium",
        "h depends on the time t, so no fixed set is known to stay safe; write terminal.set");
    return Parameters.fix(h, draft.model);
  }

  static void check(ProblemDefinition problem) {
    Rules.require(
        !problem.model().isDisturbed()
            || (problem.pose().isEmpty() && problem.reduction().isEmpty()),
        "disturbances",
        "their box would have to turn with a pose or a reduction, and it does not; remove pose and"
            + " reduce, and give every state an axis");
    checkConstants(problem);
    checkUncertainty(problem);
    checkTime(problem.draft());
    problem.argminTime().ifPresent(time -> Rules.atLeast("argmin_time", time, 0));
    if (problem.model().robot().isEmpty()) {
      checkStepSize(problem);
    }
    checkRate(problem);
    checkSearch(problem);
    checkSymmetries(problem);
    problem.draft().fallback.ifPresent(law -> checkFallback(law, problem.model()));
  }

  private static void checkFallback(VariableMap law, ModelDefinition model) {
    List<String> allowed = new ArrayList<>(model.stateNames());
    allowed.addAll(model.parameters().keySet());
    for (Map.Entry<Node, Node> entry : law.images().entrySet()) {
      String key = "fallback." + entry.getKey();
      Rules.require(
          model.inputs().contains(entry.getKey()),
          key,
          "it is not an input; give a formula for each input");
      Rules.usesOnly(key, entry.getValue(), "states", allowed);
    }
    for (int j = 0; j < model.inputs().size(); j++) {
      Rules.require(
          law.images().containsKey(model.inputs().get(j)) || model.inputBox().range(j).width() == 0,
          "fallback",
          "it has no formula for the input %s; give one for each input, or remove fallback to have it derived"
              .formatted(model.inputNames().get(j)));
    }
  }

  private static void checkConstants(ProblemDefinition problem) {
    for (Map.Entry<String, Double> constant : problem.constants().entrySet()) {
      String name = constant.getKey();
      String key = "constants." + name;
      SettingException.at(key, () -> Names.check(name));
      Rules.atLeast(key, constant.getValue(), -Double.MAX_VALUE);
      Rules.require(
          !problem.model().names().contains(name),
          key,
          "a state, input, parameter or disturbance has this name too; rename one");
      Rules.require(
          !name.equals(Parameters.TIME) || !problem.dependsOnTime(),
          key,
          "h or F uses the time, which has this name; rename the constant");
    }
  }

  private static void checkUncertainty(ProblemDefinition problem) {
    UncertaintyBounds bounds = problem.model().uncertainty();
    Set<String> used = Nodes.variables(problem.model().writtenRates());
    for (String name : bounds.constants().names()) {
      String key = "uncertainty.constants." + name;
      Rules.require(
          used.contains(name),
          key,
          "the dynamics do not depend on it; use it there, or remove its bounds");
      Rules.require(
          Objects.equals(bounds.stated().get(name), problem.constants().get(name)),
          key,
          "the problem gives it another value than its model does; keep the model's");
      Rules.require(
          !name.equals("h") || problem.alpha().isEmpty(),
          key,
          "alpha's argument has this name; rename the constant");
    }
    problem
        .reduction()
        .ifPresent(map -> bounds.requireCertain("reduce", List.copyOf(map.images().values())));
    problem
        .symmetries()
        .forEach(map -> bounds.requireCertain("symmetries", List.copyOf(map.images().values())));
  }

  private static void checkTime(ProblemDraft draft) {
    Rules.positive("horizon", draft.horizon);
    Rules.within("steps", Limit.STEPS, draft.steps);
    Rules.atLeast("steps", draft.steps, 1);
    long rk4Steps = (long) draft.steps * draft.substeps();
    Rules.within("substeps", Limit.RK4_STEPS, rk4Steps);
  }

  /**
   * Compiling unrolls a step's substeps and checks, and differentiates by every pair of variables.
   */
  private static void checkStepSize(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    long perStep =
        operations(model.rates()) * problem.substeps()
            + operations(List.of(problem.constraint())) * problem.checksPerStep()
            + operations(Inequality.slacks(problem.terminalSet()))
            + operations(Inequality.slacks(model.inputConstraints()));
    int variables = model.rates().size() + model.inputNames().size();
    Rules.within("substeps", Limit.DERIVATIVES, perStep * variables * variables);
  }

  private static long operations(List<Node> roots) {
    return Nodes.postOrder(roots).stream()
        .mapToLong(node -> Operator.cost(node.operands().size()))
        .sum();
  }

  private static void checkRate(ProblemDefinition problem) {
    Rules.atLeast("gamma", problem.gamma(), 0);
    problem.alpha().ifPresent(ProblemRules::checkAlpha);
    Rules.require(
        !problem.saturate() || problem.delta().isPresent(),
        "saturate",
        "the saturation level depends on delta, which is missing; give delta");
  }

  /** With another sign, min(h, h + alpha(h) t) would not be the score that alpha defines. */
  private static void checkAlpha(UnaryOperator<Node> alpha) {
    Node formula = alpha.apply(Node.variable("h"));
    for (double h : ALPHA_SAMPLES) {
      double value = Nodes.evaluate(formula, Map.of("h", h));
      Rules.require(
          h == 0 ? Math.abs(value) <= ALPHA_ROUNDING : value * Math.signum(h) >= -ALPHA_ROUNDING,
          "alpha",
          "alpha(%s) is %s; give an increasing function of h with alpha(0) = 0, such as 0.5*h"
              .formatted(Printer.number(h), Printer.number(value)));
    }
  }

  private static void checkSearch(ProblemDefinition problem) {
    Rules.positive("effort", problem.options().effort());
    Rules.within("effort", Limit.EFFORT, (long) Math.ceil(problem.options().effort()));
    Rules.atLeast("tolerance", problem.options().tolerance(), 0);
    checkNormSetting(problem, "p", problem.p(), 1);
    checkNormSetting(problem, "offset", problem.offset(), -Double.MAX_VALUE);
  }

  private static void checkNormSetting(
      ProblemDefinition problem, String key, OptionalDouble value, double least) {
    if (value.isPresent()) {
      Rules.atLeast(key, value.getAsDouble(), least);
      Rules.require(
          problem.usesPNorm(),
          key,
          "it has no effect on the epigraph objective; remove it, or set objective to p-norm");
    }
  }

  private static void checkSymmetries(ProblemDefinition problem) {
    List<String> states = problem.model().stateNames();
    List<String> inputs = problem.model().inputNames();
    Rules.within("symmetries", Limit.SYMMETRIES, problem.symmetries().size());
    for (int i = 0; i < problem.symmetries().size(); i++) {
      for (Map.Entry<Node, Node> image : problem.symmetries().get(i).images().entrySet()) {
        String name = image.getKey().name();
        String key = "symmetries." + i + "." + name;
        if (states.contains(name)) {
          Rules.usesOnly(key, image.getValue(), "states", states);
        } else {
          Rules.require(
              inputs.contains(name), key, "it is not in the model; map a state or an input");
          Rules.usesOnly(key, image.getValue(), "inputs", inputs);
        }
      }
    }
  }
}
