package foreguard;

import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.file.YamlNode;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.measured.DistanceMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/** Fills the builders of a model and a problem from a YAML document. They check the values. */
final class ProblemReader {
  private static final Node H = Node.variable("h");

  private final YamlNode root;
  private final Fields top;
  private final Scope scope = new Scope();

  private final Path file;

  /** Relative paths start beside {@code file}. */
  ProblemReader(YamlNode root, Path file) {
    this.file = file;
    this.root = root;
    this.top = root.fields(ProblemFile.KEYS);
  }

  Problem.Builder read() {
    Map<String, Double> constants = constants();
    List<DistanceMap> floors = Measurements.read(top, file, scope);
    Model model = model();
    Problem.Builder problem = Problem.of(model);
    problem.draft.mapsOfFile = floors;
    constants.forEach(problem::constant);
    problem.confined(model.states().stream().filter(this::isConfined).toArray(Expr[]::new));
    top.optional("name").ifPresent(name -> problem.name(name.text()));
    problem.constraint(constraint(top.required("constraint")));
    Fields terminal = top.required("terminal").fields(ProblemFile.TERMINAL_KEYS);
    readTerminalSet(terminal, model, problem);
    terminal.optional("reach").ifPresent(reach -> problem.reach(reach.choice(Reach.class)));
    top.optional("symmetries").ifPresent(list -> problem.symmetries(symmetries(list, model)));
    readGeometry(problem, model.states.names());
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
    section("parameters")
        .forEach((name, node) -> define(name, model.parameter(name, node.number(scope)), node));
    states.forEach((name, node) -> define(name, state(model, name, node), node));
    top.required("inputs")
        .entries()
        .forEach(
            (name, node) -> {
              Fields bounds = node.fields(ProblemFile.INPUT_KEYS);
              for (String end : List.of("min", "max")) {
                Expr bound = bounds.required(end).expression(scope);
                InputLimits.checkBound("inputs." + name + "." + end, name, bound, states.keySet());
              }
              double min = bounds.required("min").number(scope);
              define(name, model.input(name, min, bounds.required("max").number(scope)), node);
            });
    section("disturbances")
        .forEach((name, node) -> define(name, disturbance(model, name, node), node));
    Map<String, YamlNode> lets = section("let");
    if (top.optional("alpha").isPresent() && !scope.knows("h") && !lets.containsKey("h")) {
      scope.define("h", H);
    }
    if (!lets.containsKey(Givens.TIME)) {
      scope.unlessDefined(Givens.TIME, Node.variable(Givens.TIME));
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

  private Expr state(Model.Builder model, String name, YamlNode state) {
    Fields fields = state.fields(ProblemFile.STATE_KEYS);
    double min = fields.required("min").number(scope);
    double max = fields.required("max").number(scope);
    boolean periodic = fields.optional("periodic").map(YamlNode::bool).orElse(false);
    if (fields.optional("points").isEmpty()) {
      return periodic ? model.periodicState(name, min, max) : model.state(name, min, max);
    }
    int points = fields.required("points").integer(scope);
    return model.state(
        name,
        state.attempt(
            () -> periodic ? Axis.periodic(min, max, points) : Axis.of(min, max, points)));
  }

  private Expr disturbance(Model.Builder model, String name, YamlNode node) {
    Fields bounds = node.fields(ProblemFile.INPUT_KEYS);
    return model.disturbance(
        name, bounds.required("min").number(scope), bounds.required("max").number(scope));
  }

  private boolean isConfined(Expr state) {
    YamlNode node = Objects.requireNonNull(section("states").get(Node.of(state).name()));
    return node.fields(ProblemFile.STATE_KEYS)
        .optional("confined")
        .map(YamlNode::bool)
        .orElse(false);
  }

  private Expr constraint(YamlNode node) {
    List<Expr> pieces = node.items().stream().map(item -> item.expression(scope)).toList();
    if (pieces.isEmpty()) {
      throw node.error("it is empty; give h, an expression that is at least 0 on allowed states");
    }
    return pieces.size() == 1 ? pieces.get(0) : Node.apply(Operator.MIN, pieces);
  }

  private void readTerminalSet(Fields terminal, Model model, Problem.Builder problem) {
    Optional<YamlNode> weights = terminal.optional("weights");
    if (terminal.optional("equilibrium").isEmpty()) {
      if (weights.isPresent()) {
        throw weights.get().error("they have no effect without equilibrium; remove them");
      }
      problem.terminalSet(relations(terminal.required("set")));
    } else if (terminal.optional("set").isPresent()) {
      throw terminal.required("set").error("equilibrium is given too; keep one of the two");
    } else {
      problem.equilibrium(
          values(terminal.required("equilibrium"), model),
          weights.map(node -> values(node, model)).orElse(Map.of()));
    }
  }

  /** Reads numbers for states and inputs, which may use the parameters' values. */
  private Map<String, Double> values(YamlNode map, Model model) {
    List<String> names = new ArrayList<>(model.stateNames());
    names.addAll(model.inputNames());
    Map<String, Double> values = new LinkedHashMap<>();
    map.fields("state or input", names)
        .entries()
        .forEach(
            (name, node) -> {
              Node value = Node.of(Givens.fix(node.expression(scope), model));
              values.put(name, value.isConstant() ? value.value() : node.number(scope));
            });
    return values;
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
    List<String> names = new ArrayList<>(model.states.names());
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

  private void readGeometry(Problem.Builder problem, List<String> states) {
    top.optional("pose").ifPresent(node -> problem.pose(GeometryKeys.readPose(node, states)));
    top.optional("reduce")
        .ifPresent(node -> problem.reduce(GeometryKeys.readReduction(node, states, scope)));
    problem.draft.gaps = scope.gaps();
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
