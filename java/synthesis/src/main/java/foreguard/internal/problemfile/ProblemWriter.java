package foreguard.internal.problemfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.VariableMap;
import foreguard.runtime.internal.measured.Measured;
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
  private final ProblemDefinition problem;
  private final ModelDefinition model;
  private final ProblemDraft written;
  private final Node constraint;
  private final Optional<Node> alpha;
  private final Map<Node, String> texts = new HashMap<>();
  private final Map<String, YamlNode> top = new LinkedHashMap<>();

  private List<Measured> functions = List.of();

  private ProblemWriter(ProblemDefinition problem) {
    this.problem = problem;
    model = problem.model();
    written = problem.draft();
    constraint = written.constraint();
    alpha = problem.alpha().map(function -> function.apply(Node.variable("h")));
  }

  /** Refuses a problem with more operations than a file may have. */
  public static void checkOperations(ProblemDefinition problem) {
    new ProblemWriter(problem).printExpressions();
  }

  /** Returns a self-contained file: the one that the problem was read from, or else a new one. */
  public static String text(ProblemDefinition problem) {
    return problem
        .file()
        .map(file -> Measurements.selfContained(file, problem.draft().mapsOfFile))
        .orElseGet(() -> new ProblemWriter(problem).checkedDocument());
  }

  /** A problem too large to be read back is refused. */
  private String checkedDocument() {
    String text = document();
    Measurements.checkSize(text, functions);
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
    putUnlessEmpty("parameters", map(model.parameters(), ProblemWriter::number));
    putModel(definitions);
    top.put("constraint", expression(constraint));
    Map<String, YamlNode> terminal = new LinkedHashMap<>();
    terminal.put("set", relations(written.terminalSet));
    terminal.put("reach", scalar(problem.reachesAtEnd() ? "end" : "any"));
    top.put("terminal", YamlNode.map(terminal, ""));
    putSettings();
    putUnlessEmpty(
        "symmetries",
        YamlNode.list(problem.symmetries().stream().map(this::symmetry).toList(), ""));
    problem.pose().ifPresent(pose -> top.put("pose", PoseKey.write(pose)));
    problem.reduction().ifPresent(map -> top.put("reduce", symmetry(map)));
    Measurements.write(functions, top);
    return YamlWriter.document(YamlNode.map(top, ""));
  }

  /** Prints all expressions together, so that they share definitions, and returns those. */
  private Map<String, String> printExpressions() {
    List<Node> roots = new ArrayList<>(model.writtenRates());
    roots.add(constraint);
    for (List<Inequality> relations : List.of(model.inputConstraints(), written.terminalSet)) {
      relations.forEach(relation -> roots.addAll(List.of(relation.greater(), relation.lesser())));
    }
    problem.symmetries().forEach(symmetry -> roots.addAll(symmetry.images().values()));
    problem.reduction().ifPresent(map -> roots.addAll(map.images().values()));
    alpha.ifPresent(roots::add);
    functions = Nodes.functions(roots);
    Measurements.check(functions);
    Set<String> taken = new HashSet<>(problem.constants().keySet());
    taken.addAll(model.names());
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
    for (int i = 0; i < model.states().size(); i++) {
      Domain.Range axis = model.stateBox().range(i);
      Map<String, YamlNode> state = range(axis.min(), axis.max());
      model.axis(axis.name()).ifPresent(nodes -> state.put("points", number(nodes.points())));
      if (axis.periodic()) {
        state.put("periodic", scalar("true"));
      }
      if (written.confined.contains(axis.name())) {
        state.put("confined", scalar("true"));
      }
      states.put(axis.name(), YamlNode.map(state, ""));
      dynamics.put(axis.name(), expression(model.writtenRates().get(i)));
    }
    top.put("states", YamlNode.map(states, ""));
    top.put("inputs", bounds(model.inputBox()));
    putUnlessEmpty("input_constraints", relations(model.inputConstraints()));
    putUnlessEmpty("disturbances", bounds(model.disturbanceBox()));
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
    top.put("objective", scalar(problem.usesPNorm() ? "p-norm" : "epigraph"));
    problem.p().ifPresent(p -> top.put("p", number(p)));
    problem.offset().ifPresent(offset -> top.put("offset", number(offset)));
    top.put("effort", number(problem.options().effort()));
    top.put("tolerance", number(problem.options().tolerance()));
    top.put("linear_solver", scalar(written.usesMumps ? "mumps" : "riccati"));
  }

  private void putUnlessEmpty(String key, YamlNode node) {
    if (!node.children().isEmpty()) {
      top.put(key, node);
    }
  }

  private YamlNode relations(List<Inequality> relations) {
    return YamlNode.list(relations.stream().map(this::relation).toList(), "");
  }

  private YamlNode relation(Inequality relation) {
    String greater = expression(relation.greater()).text();
    String lesser = expression(relation.lesser()).text();
    boolean isUpperBound = relation.greater().isConstant();
    return scalar(isUpperBound ? lesser + " <= " + greater : greater + " >= " + lesser);
  }

  private YamlNode symmetry(VariableMap symmetry) {
    return map(symmetry.images(), this::expression);
  }

  private YamlNode expression(Node expr) {
    return scalar(Objects.requireNonNull(texts.get(expr)));
  }

  private static <V> YamlNode map(Map<?, V> entries, Function<V, YamlNode> convert) {
    Map<String, YamlNode> nodes = new LinkedHashMap<>();
    entries.forEach((key, value) -> nodes.put(key.toString(), convert.apply(value)));
    return YamlNode.map(nodes, "");
  }

  private static YamlNode bounds(Domain box) {
    Map<String, YamlNode> bounds = new LinkedHashMap<>();
    box.ranges().forEach(r -> bounds.put(r.name(), YamlNode.map(range(r.min(), r.max()), "")));
    return YamlNode.map(bounds, "");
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
