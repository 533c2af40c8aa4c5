package foreguard.simulation;

import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.Lookups;
import foreguard.internal.file.ProblemKeys;
import foreguard.internal.file.YamlNode;
import foreguard.internal.loop.LoopSpec;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.internal.loop.TruePlant;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.Tape;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
          "parameters",
          "sensors");

  final BarrierSource source;

  /** About the scenario itself. */
  final List<String> warnings = new ArrayList<>();

  /** Whether the filter holds plans. It is known once the loop has been read. */
  boolean plans;

  /** Whether it watches a plant that may not be its model. It is known then too. */
  boolean estimates;

  private final Fields top;
  private final Path folder;
  private final Problem problem;
  private final Model model;
  private final Scope constants;

  ScenarioReader(YamlNode root, Path folder, Map<String, String> overrides) {
    if (root.kind() == YamlNode.Kind.EMPTY) {
      throw root.error("the file is empty; a scenario starts with problem: FILE.yaml");
    }
    if (root.entries().containsKey("dynamics")) {
      throw root.error(
          "this is a problem, not a scenario; synthesize it, or name it in a scenario");
    }
    this.folder = folder;
    top = new Fields(root, KEYS);
    source = BarrierSource.read(root, top, folder, overrides);
    problem = source.problem();
    model = problem.model();
    constants = problemScope();
    if (problem.constants().containsKey("t")
        || model.stateNames().contains("t")
        || model.parameters().containsKey("t")) {
      throw root.error("t is the time in a scenario; rename the t of " + source.file());
    }
  }

  LoopSpec read(String name) {
    Fields given = new Fields(top.required("start"), "state", model.stateNames());
    double[] start =
        model.stateNames().stream()
            .mapToDouble(state -> given.required(state).number(constants))
            .toArray();
    double duration = Values.positive(top.required("duration"), constants);
    double period = Values.positive(top.required("period"), constants);
    var filter = new FilterReader(top, model.inputNames(), period, constants);
    plans = filter.plans;
    var sensors =
        new SensorReader(problem.definition(), folder, scopeWithTime(), scopeWithStates());
    Optional<OnlineSetup> online = filter.online(problem, scopeWithTime(), sensors.read(top));
    List<Track> obstacles =
        online.isPresent()
            ? List.of(Track.UNMOVED)
            : new ObstacleReader(problem, scopeWithTime()).read(top.optional("obstacles"));
    var plants = new PlantReader(problem, warnings::add);
    TruePlant plant = plants.read(top.optional("plant"), online, constants);
    if (top.optional("disturbances").isPresent()) {
      plant =
          plants.disturbed(plant, top.required("disturbances"), scopeWithStates(), statesAndTime());
    }
    // A saved failure names the source anew, and keeps the rest of the document as it was written.
    Map<String, YamlNode> sections = top.entries();
    sections.keySet().removeAll(Set.of("problem", "table", "set"));
    sections.replace("sensors", YamlNode.of(sensors.selfContained));
    var own = new LoopSpec.OwnRun(start, duration, period, baseline());
    var spec =
        new LoopSpec(
            name, problem, obstacles, plant, filter::applyTo, sections, Optional.of(own), online);
    estimates = filter.watches && spec.mayDiffer();
    double width =
        (estimates ? 5.0 : 1.0) * start.length + 2.0 * model.inputs().size() + obstacles.size();
    if (duration / period > MAX_STEPS || duration / period * width > MAX_RECORDED) {
      throw top.required("duration")
          .error(
              "the run is over the limit of 10,000,000 steps and 200,000,000 recorded numbers;"
                  + " shorten it, or lengthen the period");
    }
    return spec;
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

  /** Returns the problem's constants, maps and lookups, even those that it does not use itself. */
  private Scope problemScope() {
    var scope = new Scope(problem.constants());
    problem.definition().draft().mapsOfFile.forEach(scope::define);
    problem
        .definition()
        .file()
        .ifPresent(file -> Lookups.define(new Fields(file.root(), ProblemKeys.TOP), scope));
    return scope;
  }

  private Scope scopeWithTime() {
    Scope scope = problemScope();
    scope.define("t", Signal.TIME);
    return scope;
  }
}
