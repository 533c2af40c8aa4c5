package foreguard.internal.file;

import foreguard.Expr;
import foreguard.LinearSolver;
import foreguard.Model;
import foreguard.Objective;
import foreguard.Problem;
import foreguard.Reach;
import foreguard.Relation;
import foreguard.Symmetry;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Scope;
import foreguard.runtime.Axis;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** Fills the builders of a model and a problem from a YAML document. They check the values. */
final class ProblemReader {
  static final List<String> KEYS =
      List.of(
          "name",
          "constants",
          "states",
          "inputs",
          "input_constraints",
          "let",
          "dynamics",
          "constraint",
          "terminal",
          "horizon",
          "steps",
          "substeps",
          "checks_per_step",
          "gamma",
          "alpha",
          "delta",
          "argmin_time",
          "saturate",
          "symmetries",
          "objective",
          "p",
          "offset",
          "effort",
          "tolerance",
          "linear_solver");
  static final List<String> STATE_KEYS = List.of("min", "max", "points", "periodic");
  static final List<String> INPUT_KEYS = List.of("min", "max");
  static final List<String> TERMINAL_KEYS = List.of("set", "reach");

  private static final Node H = Node.variable("h");

  private final YamlNode root;
  private final Fields top;
  private final Scope scope = new Scope();

  ProblemReader(YamlNode root) {
    this.root = root;
    this.top = root.fields(KEYS);
  }

  Problem.Builder read() {
    Map<String, Double> constants = constants();
    Model model = model();
    Problem.Builder problem = Problem.of(model);
    constants.forEach(problem::constant);
    top.optional("name").ifPresent(name -> problem.name(name.text()));
    problem.constraint(constraint(top.required("constraint")));
    Fields terminal = top.required("terminal").fields(TERMINAL_KEYS);
    problem.terminalSet(relations(terminal.required("set")));
    terminal.optional("reach").ifPresent(reach -> problem.reach(reach.choice(Reach.class)));
    top.optional("symmetries").ifPresent(maps -> problem.symmetries(symmetries(maps, model)));
    readTime(problem);
    readSearch(problem);
    readRate(problem);
    return problem;
  }

  private Map<String, Double> constants() {
    Map<String, Double> constants = new LinkedHashMap<>();
    section("constants")
        .forEach(
            (name, node) -> {
              double value = node.number(scope);
              define(name, Expr.of(value), node);
              constants.put(name, value);
            });
    return constants;
  }

  private Model model() {
    Model.Builder model = Model.builder();
    Map<String, YamlNode> states = top.required("states").entries();
    states.forEach((name, node) -> define(name, model.state(name, axis(node)), node));
    top.required("inputs")
        .entries()
        .forEach(
            (name, node) -> {
              Fields bounds = node.fields(INPUT_KEYS);
              double min = bounds.required("min").number(scope);
              define(name, model.input(name, min, bounds.required("max").number(scope)), node);
            });
    Map<String, YamlNode> lets = section("let");
    if (top.optional("alpha").isPresent() && !scope.knows("h") && !lets.containsKey("h")) {
      scope.define("h", H);
    }
    lets.forEach((name, node) -> define(name, node.expression(scope), node));
    top.required("dynamics")
        .fields("state", List.copyOf(states.keySet()))
        .entries()
        .forEach((name, rate) -> model.rate(Node.variable(name), rate.expression(scope)));
    top.optional("input_constraints")
        .ifPresent(list -> relations(list).forEach(model::inputConstraint));
    return model.build();
  }

  private Axis axis(YamlNode state) {
    Fields fields = state.fields(STATE_KEYS);
    double min = fields.required("min").number(scope);
    double max = fields.required("max").number(scope);
    int points = fields.required("points").integer(scope);
    boolean periodic = fields.optional("periodic").map(YamlNode::bool).orElse(false);
    return state.attempt(
        () -> periodic ? Axis.periodic(min, max, points) : Axis.of(min, max, points));
  }

  private Expr constraint(YamlNode node) {
    List<Expr> pieces = node.items().stream().map(item -> item.expression(scope)).toList();
    if (pieces.isEmpty()) {
      throw node.error("it is empty; give h, an expression that is at least 0 on allowed states");
    }
    return pieces.size() == 1 ? pieces.get(0) : Node.apply(Operator.MIN, pieces);
  }

  private List<Relation> relations(YamlNode list) {
    List<Relation> relations = new ArrayList<>();
    for (YamlNode item : list.items()) {
      String text = item.text();
      relations.addAll(item.attempt(() -> scope.relations(text)));
      list.attempt(() -> Limit.RELATIONS.check(relations.size()));
    }
    return relations;
  }

  private Symmetry[] symmetries(YamlNode list, Model model) {
    List<String> names = new ArrayList<>(model.grid().names());
    names.addAll(model.inputNames());
    List<Symmetry> symmetries = new ArrayList<>();
    for (YamlNode item : list.items()) {
      Symmetry symmetry = null;
      for (var entry : item.fields("state or input", names).entries().entrySet()) {
        Expr variable = Node.variable(entry.getKey());
        Expr image = entry.getValue().expression(scope);
        symmetry = symmetry == null ? Symmetry.of(variable, image) : symmetry.and(variable, image);
      }
      if (symmetry == null) {
        throw item.error("the map is empty; give images, such as {y: -y}, or remove it");
      }
      symmetries.add(symmetry);
    }
    return symmetries.toArray(Symmetry[]::new);
  }

  private void readTime(Problem.Builder problem) {
    problem.horizon(top.required("horizon").number(scope), top.required("steps").integer(scope));
    top.optional("substeps").ifPresent(node -> problem.substeps(node.integer(scope)));
    top.optional("checks_per_step").ifPresent(node -> problem.checksPerStep(node.integer(scope)));
    number("argmin_time", problem::argminTime);
  }

  private void readSearch(Problem.Builder problem) {
    top.optional("objective").ifPresent(node -> problem.objective(node.choice(Objective.class)));
    top.optional("linear_solver")
        .ifPresent(node -> problem.linearSolver(node.choice(LinearSolver.class)));
    number("p", problem::p);
    number("offset", problem::offset);
    number("effort", problem::effort);
    number("tolerance", problem::tolerance);
  }

  /** Comes last, because alpha's h hides anything else of that name. */
  private void readRate(Problem.Builder problem) {
    number("delta", problem::delta);
    top.optional("saturate").ifPresent(node -> problem.saturate(node.bool()));
    number("gamma", problem::gamma);
    if (top.optional("alpha").isPresent()) {
      YamlNode node = top.required("alpha");
      if (top.optional("gamma").isPresent()) {
        throw node.error("gamma is given too; keep one of the two");
      }
      scope.redefine("h", H);
      Expr formula = node.expression(scope);
      problem.alpha(h -> Nodes.substitute(formula, Map.of(H, h)));
    } else if (top.optional("gamma").isEmpty()) {
      throw root.error("the key 'gamma' is missing; give gamma, or alpha");
    }
  }

  private void number(String key, DoubleConsumer setter) {
    top.optional(key).ifPresent(node -> setter.accept(node.number(scope)));
  }

  private Map<String, YamlNode> section(String key) {
    return top.optional(key).map(YamlNode::entries).orElse(Map.of());
  }

  private void define(String name, Expr value, YamlNode place) {
    place.attempt(
        () -> {
          scope.define(name, value);
          return name;
        });
  }
}
