package foreguard.internal.problemfile;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.YamlNode;
import foreguard.internal.file.YamlWriter;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.Rules;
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
  private final Map<String, Object> top = new LinkedHashMap<>();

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
    Optional<ProblemFile> file = problem.file();
    String text = file.isPresent() ? placed(file.get(), problem) : newText(problem);
    return ProblemFile.withNotes(problem.notes(), text);
  }

  /** Returns a new file, without notes. */
  public static String newText(ProblemDefinition problem) {
    return new ProblemWriter(problem).checkedDocument();
  }

  /** Returns the file that it was read from without what was derived, which a change outdates. */
  public static String givenText(ProblemDefinition problem) {
    ProblemFile file = problem.file().orElseThrow();
    return placed(new ProblemFile(file.source(), file.written(), Map.of()), problem);
  }

  /** Returns a text that reads the same from any folder. */
  private static String placed(ProblemFile file, ProblemDefinition problem) {
    return MapsAndLookups.selfContained(
        problem.model().robot().map(robot -> RobotKey.withAbsolutePaths(file, robot)).orElse(file),
        problem.draft().mapsOfFile);
  }

  /** A problem too large to be read back is refused. */
  private String checkedDocument() {
    String text = document();
    MapsAndLookups.checkSize(text, functions);
    Rules.within("the problem as text", Limit.FILE_SIZE, text.getBytes(UTF_8).length);
    return text;
  }

  private String document() {
    Map<String, String> definitions = printExpressions();
    Map<String, Double> constants = new LinkedHashMap<>(problem.constants());
    if (alpha.isPresent() && !definitions.isEmpty()) {
      // Under let, h must mean alpha's argument.
      constants.remove("h");
    }
    top.put("name", problem.name());
    putUnlessEmpty("constants", constants);
    putUnlessEmpty("parameters", model.parameters());
    putUnlessEmpty("clouds", CloudsKey.write(problem.clouds()));
    putModel(definitions);
    top.put("constraint", expression(constraint));
    Map<String, Object> terminal = new LinkedHashMap<>();
    terminal.put("set", relations(written.terminalSet));
    terminal.put("reach", problem.reachesAtEnd() ? "end" : "any");
    top.put("terminal", terminal);
    written.fallback.ifPresent(law -> top.put("fallback", symmetry(law)));
    putSettings();
    putUnlessEmpty("symmetries", problem.symmetries().stream().map(this::symmetry).toList());
    problem.pose().ifPresent(pose -> top.put("pose", PoseKey.write(pose)));
    problem.reduction().ifPresent(map -> top.put("reduce", symmetry(map)));
    MapsAndLookups.write(functions, top);
    return YamlWriter.document(YamlNode.of(top));
  }

  /** Prints all expressions together, so that they share definitions, and returns those. */
  private Map<String, String> printExpressions() {
    List<Node> roots =
        new ArrayList<>(model.robot().isPresent() ? List.of() : model.writtenRates());
    model.robot().flatMap(RobotDefinition::payload).ifPresent(load -> roots.add(load.mass()));
    roots.add(constraint);
    for (List<Inequality> relations : List.of(model.inputConstraints(), written.terminalSet)) {
      relations.forEach(relation -> roots.addAll(List.of(relation.greater(), relation.lesser())));
    }
    problem.symmetries().forEach(symmetry -> roots.addAll(symmetry.images().values()));
    problem.reduction().ifPresent(map -> roots.addAll(map.images().values()));
    written.fallback.ifPresent(law -> roots.addAll(law.images().values()));
    alpha.ifPresent(roots::add);
    functions = Nodes.functions(roots);
    MapsAndLookups.check(functions);
    CloudsKey.check(problem.clouds(), functions);
    Set<String> taken = new HashSet<>(problem.constants().keySet());
    taken.addAll(model.names());
    Printer.Printed printed = Printer.print(roots, taken);
    Rules.within("the problem", Limit.OPERATIONS, printed.operations());
    for (int i = 0; i < roots.size(); i++) {
      texts.put(roots.get(i), printed.roots().get(i));
    }
    return printed.definitions();
  }

  private void putModel(Map<String, String> definitions) {
    Map<String, Object> states = new LinkedHashMap<>();
    Map<String, Object> dynamics = new LinkedHashMap<>();
    for (int i = 0; i < model.states().size() && model.robot().isEmpty(); i++) {
      Domain.Range axis = model.stateBox().range(i);
      Map<String, Object> state = range(axis.min(), axis.max());
      if (model.axes().containsKey(axis.name())) {
        state.put("points", model.axes().get(axis.name()).points());
      }
      if (axis.periodic()) {
        state.put("periodic", true);
      }
      if (written.confined.contains(axis.name())) {
        state.put("confined", true);
      }
      states.put(axis.name(), state);
      dynamics.put(axis.name(), expression(model.writtenRates().get(i)));
    }
    model
        .robot()
        .ifPresentOrElse(
            robot -> top.put("robot", RobotKey.write(robot, this::expression)),
            () -> {
              top.put("states", states);
              top.put("inputs", bounds(model.inputBox()));
            });
    putUnlessEmpty("input_constraints", relations(model.inputConstraints()));
    putUnlessEmpty("disturbances", bounds(model.disturbanceBox()));
    putUnlessEmpty("uncertainty", UncertaintyKey.write(model.uncertainty(), model.stateNames()));
    putUnlessEmpty("let", definitions);
    putUnlessEmpty("dynamics", dynamics);
  }

  private void putSettings() {
    top.put("horizon", problem.horizon());
    top.put("steps", problem.steps());
    top.put("substeps", problem.substeps());
    if (!problem.scoresAtAllTimes()) {
      top.put("checks_per_step", problem.checksPerStep());
    }
    alpha.ifPresentOrElse(
        formula -> top.put("alpha", expression(formula)), () -> top.put("gamma", problem.gamma()));
    problem.delta().ifPresent(delta -> top.put("delta", delta));
    problem.argminTime().ifPresent(time -> top.put("argmin_time", time));
    top.put("saturate", problem.saturate());
    top.put("objective", problem.usesPNorm() ? "p-norm" : "epigraph");
    problem.p().ifPresent(p -> top.put("p", p));
    problem.offset().ifPresent(offset -> top.put("offset", offset));
    top.put("effort", problem.options().effort());
    top.put("tolerance", problem.options().tolerance());
    top.put("linear_solver", written.usesMumps ? "mumps" : "riccati");
  }

  private void putUnlessEmpty(String key, Object section) {
    if (!YamlNode.of(section).children().isEmpty()) {
      top.put(key, section);
    }
  }

  private List<String> relations(List<Inequality> relations) {
    return relations.stream().map(this::relation).toList();
  }

  private String relation(Inequality relation) {
    String greater = expression(relation.greater());
    String lesser = expression(relation.lesser());
    boolean isUpperBound = relation.greater().isConstant();
    return isUpperBound ? lesser + " <= " + greater : greater + " >= " + lesser;
  }

  private Map<Node, String> symmetry(VariableMap symmetry) {
    Map<Node, String> images = new LinkedHashMap<>();
    symmetry.images().forEach((variable, image) -> images.put(variable, expression(image)));
    return images;
  }

  private String expression(Node expr) {
    return Objects.requireNonNull(texts.get(expr));
  }

  private static Map<String, Object> bounds(Domain box) {
    Map<String, Object> bounds = new LinkedHashMap<>();
    box.ranges().forEach(r -> bounds.put(r.name(), range(r.min(), r.max())));
    return bounds;
  }

  private static Map<String, Object> range(double min, double max) {
    Map<String, Object> range = new LinkedHashMap<>();
    range.put("min", min);
    range.put("max", max);
    return range;
  }
}
