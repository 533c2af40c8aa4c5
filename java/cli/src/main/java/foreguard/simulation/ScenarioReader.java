package foreguard.simulation;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** Checks a scenario's document against its problem, before any table is computed. */
final class ScenarioReader {
  private static final int MAX_STEPS = 10_000_000;
  private static final int MAX_OBSTACLES = 10_000;
  private static final int MAX_RECORDED = 200_000_000;
  private static final List<String> KEYS =
      List.of(
          "problem",
          "set",
          "table",
          "start",
          "duration",
          "period",
          "baseline",
          "filter",
          "obstacles");
  private static final Expr TIME = Node.variable("t");

  private final Fields top;
  private final Problem problem;
  private final Model model;
  private final Scope constants;

  private ScenarioReader(Fields top, Problem problem) {
    this.top = top;
    this.problem = problem;
    model = problem.model();
    constants = new Scope(problem.constants());
  }

  static Scenario read(String name, YamlNode root, Path folder, Map<String, String> overrides) {
    if (root.kind() == YamlNode.Kind.EMPTY) {
      throw root.error("the file is empty; a scenario starts with problem: FILE.yaml");
    }
    if (root.entries().containsKey("dynamics")) {
      throw root.error(
          "this is a problem, not a scenario; synthesize it, or name it in a scenario");
    }
    Fields top = root.fields(KEYS);
    BarrierSource source = BarrierSource.read(root, top, folder, overrides);
    Problem problem = source.problem();
    if (problem.constants().containsKey("t") || problem.model().grid().names().contains("t")) {
      throw root.error("t is the time in a scenario; rename the t of " + source.file());
    }
    return new Scenario(name, source, new ScenarioReader(top, problem).loop());
  }

  private Loop loop() {
    Fields given = top.required("start").fields("state", model.grid().names());
    List<Double> start =
        model.grid().names().stream().map(name -> given.required(name).number(constants)).toList();
    double duration = FilterSettings.positive(top.required("duration"), constants);
    double period = FilterSettings.positive(top.required("period"), constants);
    List<Obstacle> obstacles = obstacles();
    double width = start.size() + 2.0 * model.inputs().size() + obstacles.size();
    if (duration / period > MAX_STEPS || duration / period * width > MAX_RECORDED) {
      throw top.required("duration")
          .error(
              "the run is over the limit of 10,000,000 steps and 200,000,000 recorded numbers;"
                  + " shorten it, or lengthen the period");
    }
    FilterSettings filter = FilterSettings.read(top.optional("filter"), model, constants);
    return new Loop(start, duration, period, baseline(), filter, obstacles);
  }

  private Formulas baseline() {
    Scope scope = scopeWithTime();
    model.grid().names().forEach(name -> scope.redefine(name, model.state(name)));
    Fields given = top.required("baseline").fields("input", model.inputNames());
    var variables = new ArrayList<>(model.states());
    variables.add(TIME);
    return new Formulas(
        variables,
        model.inputNames().stream().map(name -> given.required(name).expression(scope)).toList());
  }

  private List<Obstacle> obstacles() {
    List<YamlNode> listed = top.optional("obstacles").map(YamlNode::items).orElse(List.of());
    if (listed.size() > MAX_OBSTACLES) {
      throw top.required("obstacles").error("the list is over the limit of 10,000; shorten it");
    }
    Scope scope = scopeWithTime();
    return listed.isEmpty()
        ? List.of(new Obstacle(Map.of(), time -> 0))
        : listed.stream().map(entry -> obstacle(entry, scope)).toList();
  }

  /** A key that is present but empty is refused: it is more likely a slip than a zero. */
  private Obstacle obstacle(YamlNode entry, Scope scope) {
    Map<String, YamlNode> given = entry.fields(List.of("at", "shift")).entries();
    if (given.isEmpty()) {
      throw entry.error("this obstacle is empty; give at or shift, or remove it");
    }
    Map<String, Double> at = new HashMap<>();
    YamlNode place = given.get("at");
    if (place != null) {
      if (place.kind() == YamlNode.Kind.EMPTY) {
        throw place.error("the value is missing; write a map such as {x: 1}, or remove the key");
      }
      place
          .fields("state", model.grid().names())
          .entries()
          .forEach((name, value) -> at.put(name, value.number(constants)));
    }
    YamlNode shift = given.get("shift");
    return new Obstacle(at, shift == null ? time -> 0 : functionOfTime(shift.expression(scope)));
  }

  private static DoubleUnaryOperator functionOfTime(Expr expression) {
    var compiled = new Formulas(List.of(TIME), List.of(expression));
    return time -> compiled.evaluate(time)[0];
  }

  private Scope scopeWithTime() {
    var scope = new Scope(problem.constants());
    scope.define("t", TIME);
    return scope;
  }
}
