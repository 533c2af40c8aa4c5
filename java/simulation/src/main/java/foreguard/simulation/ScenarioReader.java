package foreguard.simulation;

import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks a scenario's document against its problem, before any table is computed. */
final class ScenarioReader {
  private static final int MAX_STEPS = 10_000_000;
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
          "plant",
          "disturbances",
          "obstacles",
          "parameters");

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

  /** Returns the entries of a document, and refuses one that is no scenario. */
  static Fields entries(YamlNode root) {
    if (root.kind() == YamlNode.Kind.EMPTY) {
      throw root.error("the file is empty; a scenario starts with problem: FILE.yaml");
    }
    if (root.entries().containsKey("dynamics")) {
      throw root.error(
          "this is a problem, not a scenario; synthesize it, or name it in a scenario");
    }
    return new Fields(root, KEYS);
  }

  static Loop read(YamlNode root, Fields top, BarrierSource source) {
    Problem problem = source.problem();
    if (problem.constants().containsKey("t")
        || problem.model().stateNames().contains("t")
        || problem.model().parameters().containsKey("t")) {
      throw root.error("t is the time in a scenario; rename the t of " + source.file());
    }
    return new ScenarioReader(top, problem).loop();
  }

  private Loop loop() {
    Fields given = new Fields(top.required("start"), "state", model.stateNames());
    List<Double> start =
        model.stateNames().stream().map(name -> given.required(name).number(constants)).toList();
    double duration = Values.positive(top.required("duration"), constants);
    double period = Values.positive(top.required("period"), constants);
    FilterSettings filter = FilterSettings.read(top.optional("filter"), model, period, constants);
    Optional<OnlineSetup> online = OnlineReader.read(top, problem, filter, scopeWithTime());
    List<Track> obstacles =
        online.isPresent()
            ? List.of(Track.UNMOVED)
            : new ObstacleReader(problem, scopeWithTime()).read(top.optional("obstacles"));
    double width = start.size() + 2.0 * model.inputs().size() + obstacles.size();
    if (duration / period > MAX_STEPS || duration / period * width > MAX_RECORDED) {
      throw top.required("duration")
          .error(
              "the run is over the limit of 10,000,000 steps and 200,000,000 recorded numbers;"
                  + " shorten it, or lengthen the period");
    }
    List<String> warnings = new ArrayList<>();
    TruePlant plant =
        PlantReader.read(top.optional("plant"), problem, online, constants, warnings::add);
    if (top.optional("disturbances").isPresent()) {
      plant =
          new WeatherReader(scopeWithStates(), statesAndTime(), warnings::add)
              .read(top.required("disturbances"), plant);
    }
    return new Loop(
        start, duration, period, baseline(), filter, plant, obstacles, warnings, online);
  }

  private Scope scopeWithStates() {
    Scope scope = scopeWithTime();
    model.stateNames().forEach(name -> scope.redefine(name, Node.variable(name)));
    return scope;
  }

  private List<Node> statesAndTime() {
    return Stream.concat(model.definition().states().stream(), Stream.of(Signal.TIME)).toList();
  }

  private Tape baseline() {
    Scope scope = scopeWithStates();
    Fields given = new Fields(top.required("baseline"), "input", model.inputNames());
    return Tapes.compile(
        statesAndTime(),
        model.inputNames().stream().map(name -> given.required(name).expression(scope)).toList());
  }

  private Scope scopeWithTime() {
    var scope = new Scope(problem.constants());
    scope.define("t", Signal.TIME);
    return scope;
  }
}
