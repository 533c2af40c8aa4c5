package foreguard.internal.problemfile;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Links;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Operator;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.problem.InputLimits;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ModelDraft;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.VariableMap;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.measured.DistanceMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/** Fills the drafts of a model and a problem from a YAML document. */
public final class ProblemReader {
  private static final Node H = Node.variable("h");

  private final Fields top;
  private final Scope scope = new Scope();

  private final Path file;

  private ProblemReader(YamlNode root, Path file) {
    this.file = file;
    this.top = new Fields(root, ProblemKeys.TOP);
  }

  /** Returns the settings of a document. Relative paths start beside {@code file}. */
  public static ProblemDraft read(YamlNode root, Path file) {
    return new ProblemReader(root, file).draft();
  }

  private ProblemDraft draft() {
    Map<String, Double> constants = constants();
    List<DistanceMap> maps = MapsAndLookups.read(top, file, scope);
    CloudsKey.read(top, scope);
    ModelDefinition model = model(constants);
    var problem = new ProblemDraft(model);
    problem.mapsOfFile = maps;
    problem.constants = constants;
    problem.confined = top.section("states").keySet().stream().filter(this::isConfined).toList();
    top.optional("name").ifPresent(name -> problem.name = name.text());
    if (model.robot().isEmpty() || top.optional("constraint").isPresent()) {
      problem.constraint = constraint(top.required("constraint"));
    }
    Fields terminal =
        new Fields(top.optional("terminal").orElse(YamlNode.of(Map.of())), ProblemKeys.TERMINAL);
    for (String key : ProblemKeys.TOP) {
      top.optional(key).ifPresent(node -> problem.state(key));
    }
    top.section("states")
        .forEach(
            (name, state) ->
                new Fields(state, ProblemKeys.STATE)
                    .optional("confined")
                    .ifPresent(node -> problem.state("states." + name + ".confined")));
    for (String key : ProblemKeys.TERMINAL) {
      terminal.optional(key).ifPresent(node -> problem.state(key));
    }
    readTerminalSet(terminal, model, problem);
    problem.requireClockForClouds();
    problem.reachesAtEnd = isSecond(terminal.optional("reach"), "any", "end");
    top.optional("symmetries").ifPresent(list -> problem.symmetries = symmetries(list, model));
    List<String> states = model.stateNames();
    problem.pose = top.optional("pose").map(node -> PoseKey.read(node, states));
    problem.reduction =
        top.optional("reduce")
            .map(node -> variableMap(new Fields(node, "state", states), node, "{y: 0}"));
    scope.fix(model.uncertainty().stated());
    List<String> inputs = model.inputNames();
    problem.fallback =
        top.optional("fallback")
            .map(
                node ->
                    variableMap(
                        new Fields(node, "input", inputs), node, "{" + inputs.get(0) + ": 0}"));
    problem.gaps = scope.gaps();
    readTime(problem);
    readSearch(problem);
    readRate(problem);
    return problem;
  }

  /** Returns the stated values. An uncertain constant stays a variable in those defined from it. */
  private Map<String, Double> constants() {
    Map<String, Double> constants = new LinkedHashMap<>();
    Set<String> uncertain = UncertaintyKey.constants(top).keySet();
    var stated = new Scope();
    top.section("constants")
        .forEach(
            (name, node) -> {
              double value = node.number(stated);
              node.check(() -> stated.define(name, Node.constant(value)));
              if (uncertain.contains(name)) {
                scope.defineUncertain(name);
              } else {
                scope.define(name, node.expression(scope));
              }
              constants.put(name, value);
            });
    return constants;
  }

  private ModelDefinition model(Map<String, Double> constants) {
    var model = new ModelDraft();
    boolean isRobot = top.optional("robot").isPresent();
    Map<String, YamlNode> states = isRobot ? Map.of() : top.required("states").entries();
    top.section("parameters")
        .forEach((name, node) -> define(name, model.parameter(name, node.number(scope)), node));
    states.forEach((name, node) -> define(name, state(model, name, node), node));
    if (!isRobot) {
      top.required("inputs")
          .entries()
          .forEach((name, node) -> define(name, input(model, name, node), node));
    }
    top.section("disturbances")
        .forEach((name, node) -> define(name, disturbance(model, name, node), node));
    UncertaintyKey.read(
        top, constants, isRobot ? robot(model) : List.copyOf(states.keySet()), model);
    Map<String, YamlNode> lets = top.section("let");
    if (top.optional("alpha").isPresent() && !scope.knows("h") && !lets.containsKey("h")) {
      scope.define("h", H);
    }
    if (!lets.containsKey(Parameters.TIME)) {
      scope.unlessDefined(Parameters.TIME, Node.variable(Parameters.TIME));
    }
    lets.forEach((name, node) -> define(name, node.expression(scope), node));
    if (!isRobot) {
      new Fields(top.required("dynamics"), "state", List.copyOf(states.keySet()))
          .entries()
          .forEach((name, rate) -> model.rate(Node.variable(name), rate.expression(scope)));
    }
    top.optional("input_constraints")
        .ifPresent(list -> relations(list).forEach(model::inputConstraint));
    return model.build();
  }

  /** Adds the robot, and returns the names of its states. */
  private List<String> robot(ModelDraft model) {
    YamlNode place = top.required("robot");
    RobotDefinition robot = RobotKey.read(top, file, scope);
    model.robot(robot);
    List<Node> states = Stream.concat(robot.positions().stream(), robot.speeds().stream()).toList();
    Stream.concat(states.stream(), robot.inputs().stream())
        .forEach(node -> define(node.name(), node, place));
    place.check(() -> scope.define(Links.NAME, robot.links()));
    return states.stream().map(Node::name).toList();
  }

  private Node state(ModelDraft model, String name, YamlNode state) {
    Fields fields = new Fields(state, ProblemKeys.STATE);
    double min = fields.required("min").number(scope);
    double max = fields.required("max").number(scope);
    boolean periodic = fields.optional("periodic").map(YamlNode::bool).orElse(false);
    if (fields.optional("points").isEmpty()) {
      return model.state(name, min, max, periodic);
    }
    int points = fields.required("points").integer(scope);
    return model.state(
        name,
        state.attempt(
            () -> periodic ? Axis.periodic(min, max, points) : Axis.of(min, max, points)));
  }

  private Node input(ModelDraft model, String name, YamlNode node) {
    Fields bounds = new Fields(node, ProblemKeys.INPUT);
    for (String end : ProblemKeys.INPUT) {
      Node bound = bounds.required(end).expression(scope);
      InputLimits.checkBound(
          "inputs." + name + "." + end, name, bound, top.section("states").keySet());
    }
    return model.input(
        name, bounds.required("min").number(scope), bounds.required("max").number(scope));
  }

  private Node disturbance(ModelDraft model, String name, YamlNode node) {
    Fields bounds = new Fields(node, ProblemKeys.INPUT);
    return model.disturbance(
        name, bounds.required("min").number(scope), bounds.required("max").number(scope));
  }

  private boolean isConfined(String state) {
    YamlNode node = Objects.requireNonNull(top.section("states").get(state));
    return new Fields(node, ProblemKeys.STATE)
        .optional("confined")
        .map(YamlNode::bool)
        .orElse(false);
  }

  private Node constraint(YamlNode node) {
    List<Node> pieces = new ArrayList<>();
    for (YamlNode item : node.items()) {
      String text = item.text();
      pieces.addAll(item.attempt(() -> Parser.constraints(text, scope)));
    }
    if (pieces.isEmpty()) {
      throw node.error("it is empty; give h, an expression that is at least 0 on allowed states");
    }
    return pieces.size() == 1 ? pieces.get(0) : Node.apply(Operator.MIN, pieces);
  }

  private void readTerminalSet(Fields terminal, ModelDefinition model, ProblemDraft problem) {
    Optional<YamlNode> weights = terminal.optional("weights");
    if (terminal.optional("equilibrium").isEmpty()) {
      if (weights.isPresent()) {
        throw weights.get().error("they have no effect without equilibrium; remove them");
      }
      problem.terminalSet = terminal.optional("set").map(this::relations).orElse(List.of());
    } else if (terminal.optional("set").isPresent()) {
      throw terminal.required("set").error("equilibrium is given too; keep one of the two");
    } else {
      problem.equilibrium(
          values(terminal.required("equilibrium"), model),
          weights.map(node -> values(node, model)).orElse(Map.of()));
    }
  }

  /**
   * Reads numbers for states and inputs, with the values that the parameters and constants have in
   * f.
   */
  private Map<String, Double> values(YamlNode map, ModelDefinition model) {

    Map<String, Double> values = new LinkedHashMap<>();
    new Fields(map, "state or input", model.variableNames())
        .entries()
        .forEach(
            (name, node) -> {
              Node value = Parameters.fix(node.expression(scope), model);
              value =
                  Nodes.withValues(List.of(value), model.uncertainty().constants().midpoints())
                      .get(0);
              values.put(name, value.isConstant() ? value.value() : node.number(scope));
            });
    return values;
  }

  private List<Inequality> relations(YamlNode list) {
    List<Inequality> relations = new ArrayList<>();
    for (YamlNode item : list.items()) {
      String text = item.text();
      relations.addAll(item.attempt(() -> Parser.relations(text, scope)));
      list.attempt(() -> Limit.RELATIONS.check(relations.size()));
    }
    return relations;
  }

  private List<VariableMap> symmetries(YamlNode list, ModelDefinition model) {

    return list.items().stream()
        .map(
            item ->
                variableMap(
                    new Fields(item, "state or input", model.variableNames()), item, "{y: -y}"))
        .toList();
  }

  private VariableMap variableMap(Fields images, YamlNode place, String example) {
    if (images.entries().isEmpty()) {
      throw place.error("the map is empty; give images, such as " + example + ", or remove it");
    }
    VariableMap map = VariableMap.IDENTITY;
    for (var entry : images.entries().entrySet()) {
      map = map.and(Node.variable(entry.getKey()), entry.getValue().expression(scope));
    }
    return map;
  }

  private void readTime(ProblemDraft problem) {
    top.optional("horizon").ifPresent(node -> problem.horizon = node.number(scope));
    top.optional("steps").ifPresent(node -> problem.steps = node.integer(scope));
    top.optional("substeps").ifPresent(node -> problem.substeps(node.integer(scope)));
    top.optional("checks_per_step").ifPresent(node -> problem.checksPerStep(node.integer(scope)));
    problem.argminTime = number("argmin_time");
  }

  private void readSearch(ProblemDraft problem) {
    problem.usesPNorm = isSecond(top.optional("objective"), "epigraph", "p-norm");
    problem.usesMumps = isSecond(top.optional("linear_solver"), "riccati", "mumps");
    problem.p = number("p");
    problem.offset = number("offset");
    problem.effort = number("effort").orElse(problem.effort);
    problem.tolerance = number("tolerance").orElse(problem.tolerance);
  }

  /** Comes last, because alpha's h hides anything else of that name. */
  private void readRate(ProblemDraft problem) {
    problem.delta = number("delta");
    top.optional("saturate").ifPresent(node -> problem.saturate = node.bool());
    number("gamma").ifPresent(problem::gamma);
    if (top.optional("alpha").isPresent()) {
      YamlNode node = top.required("alpha");
      if (top.optional("gamma").isPresent()) {
        throw node.error("gamma is given too; keep one of the two");
      }
      scope.redefine("h", H);
      Node formula = node.expression(scope);
      problem.alpha(h -> Nodes.substitute(formula, Map.of(H, h)));
    }
  }

  private OptionalDouble number(String key) {
    return top.optional(key).stream().mapToDouble(node -> node.number(scope)).findFirst();
  }

  /** Reads a choice of two words, of which the first is the default. */
  private static boolean isSecond(Optional<YamlNode> node, String first, String second) {
    return node.isPresent() && node.get().choice(List.of(first, second)).equals(second);
  }

  private void define(String name, Node value, YamlNode place) {
    place.check(() -> scope.define(name, value));
  }
}
