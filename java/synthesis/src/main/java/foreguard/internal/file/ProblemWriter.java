package foreguard.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.Relation;
import foreguard.Symmetry;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Printer;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Writes a problem as a file, from its expressions and with every default spelled out. Comments,
 * layout and {@code let} names of a file that it came from have no effect on the text.
 */
public final class ProblemWriter {
  private final Problem problem;
  private final Model model;
  private final Optional<Expr> alpha;
  private final Map<Expr, String> texts = new HashMap<>();
  private final Map<String, YamlNode> top = new LinkedHashMap<>();

  private ProblemWriter(Problem problem) {
    this.problem = problem;
    model = problem.model();
    alpha = problem.alpha().map(function -> function.apply(Node.variable("h")));
  }

  /** Returns the text. A problem too large to be read back is refused. */
  public static String write(Problem problem) {
    String text = new ProblemWriter(problem).document();
    SettingException.at(
        "the problem as text", () -> Limit.FILE_SIZE.check(text.getBytes(UTF_8).length));
    return text;
  }

  private String document() {
    Map<String, String> definitions = printExpressions();
    Map<String, Double> constants = new LinkedHashMap<>(problem.constants());
    if (alpha.isPresent() && !definitions.isEmpty()) {
      // Under let, h must mean alpha's argument.
      constants.remove("h");
    }
    top.put("name", scalar(problem.name()));
    putUnlessEmpty("constants", map(constants, ProblemWriter::number));
    putModel(definitions);
    top.put("constraint", expression(problem.constraint()));
    Map<String, YamlNode> terminal = new LinkedHashMap<>();
    terminal.put("set", relations(problem.terminalSet()));
    terminal.put("reach", scalar(YamlNode.spelling(problem.reach())));
    top.put("terminal", YamlNode.map(terminal, ""));
    putSettings();
    putUnlessEmpty(
        "symmetries",
        YamlNode.list(problem.symmetries().stream().map(this::symmetry).toList(), ""));
    return YamlWriter.document(YamlNode.map(top, ""));
  }

  /** Prints all expressions together, so that they share definitions, and returns those. */
  private Map<String, String> printExpressions() {
    List<Expr> roots = new ArrayList<>(model.rates());
    roots.add(problem.constraint());
    for (List<Relation> relations : List.of(model.inputConstraints(), problem.terminalSet())) {
      relations.forEach(relation -> roots.addAll(List.of(relation.greater(), relation.lesser())));
    }
    problem.symmetries().forEach(symmetry -> roots.addAll(symmetry.images().values()));
    alpha.ifPresent(roots::add);
    Set<String> taken = new HashSet<>(problem.constants().keySet());
    taken.addAll(model.grid().names());
    taken.addAll(model.inputNames());
    Printer.Printed printed = Printer.print(roots, taken);
    SettingException.at("the problem", () -> Limit.OPERATIONS.check(printed.operations()));
    for (int i = 0; i < roots.size(); i++) {
      texts.put(roots.get(i), printed.roots().get(i));
    }
    return printed.definitions();
  }

  private void putModel(Map<String, String> definitions) {
    Map<String, YamlNode> states = new LinkedHashMap<>();
    Map<String, YamlNode> dynamics = new LinkedHashMap<>();
    for (int i = 0; i < model.grid().dimension(); i++) {
      Axis axis = model.grid().axis(i);
      Map<String, YamlNode> state = range(axis.min(), axis.max());
      state.put("points", number(axis.points()));
      if (axis.isPeriodic()) {
        state.put("periodic", scalar("true"));
      }
      states.put(model.grid().names().get(i), YamlNode.map(state, ""));
      dynamics.put(model.grid().names().get(i), expression(model.rates().get(i)));
    }
    Map<String, YamlNode> inputs = new LinkedHashMap<>();
    for (String name : model.inputNames()) {
      int i = inputs.size();
      inputs.put(name, YamlNode.map(range(model.inputMin(i), model.inputMax(i)), ""));
    }
    top.put("states", YamlNode.map(states, ""));
    top.put("inputs", YamlNode.map(inputs, ""));
    putUnlessEmpty("input_constraints", relations(model.inputConstraints()));
    putUnlessEmpty("let", map(definitions, ProblemWriter::scalar));
    top.put("dynamics", YamlNode.map(dynamics, ""));
  }

  private void putSettings() {
    top.put("horizon", number(problem.horizon()));
    top.put("steps", number(problem.steps()));
    top.put("substeps", number(problem.substeps()));
    top.put("checks_per_step", number(problem.checksPerStep()));
    alpha.ifPresentOrElse(
        formula -> top.put("alpha", expression(formula)),
        () -> top.put("gamma", number(problem.gamma())));
    problem.delta().ifPresent(delta -> top.put("delta", number(delta)));
    problem.argminTime().ifPresent(time -> top.put("argmin_time", number(time)));
    top.put("saturate", scalar(Boolean.toString(problem.saturate())));
    top.put("objective", scalar(YamlNode.spelling(problem.objective())));
    problem.p().ifPresent(p -> top.put("p", number(p)));
    problem.offset().ifPresent(offset -> top.put("offset", number(offset)));
    top.put("effort", number(problem.effort()));
    top.put("tolerance", number(problem.tolerance()));
    top.put("linear_solver", scalar(YamlNode.spelling(problem.linearSolver())));
  }

  private void putUnlessEmpty(String key, YamlNode node) {
    if (!node.children().isEmpty()) {
      top.put(key, node);
    }
  }

  private YamlNode relations(List<Relation> relations) {
    return YamlNode.list(relations.stream().map(this::relation).toList(), "");
  }

  private YamlNode relation(Relation relation) {
    String greater = expression(relation.greater()).text();
    String lesser = expression(relation.lesser()).text();
    boolean isUpperBound = Node.of(relation.greater()).isConstant();
    return scalar(isUpperBound ? lesser + " <= " + greater : greater + " >= " + lesser);
  }

  private YamlNode symmetry(Symmetry symmetry) {
    return map(symmetry.images(), this::expression);
  }

  private YamlNode expression(Expr expr) {
    return scalar(Objects.requireNonNull(texts.get(expr)));
  }

  private static <V> YamlNode map(Map<?, V> entries, Function<V, YamlNode> convert) {
    Map<String, YamlNode> nodes = new LinkedHashMap<>();
    entries.forEach((key, value) -> nodes.put(key.toString(), convert.apply(value)));
    return YamlNode.map(nodes, "");
  }

  private static Map<String, YamlNode> range(double min, double max) {
    Map<String, YamlNode> range = new LinkedHashMap<>();
    range.put("min", number(min));
    range.put("max", number(max));
    return range;
  }

  private static YamlNode number(double value) {
    return scalar(Printer.number(value));
  }

  private static YamlNode scalar(String text) {
    return YamlNode.scalar(text, "");
  }
}
