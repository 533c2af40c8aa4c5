package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.expr.Scope;
import foreguard.internal.file.Fields;
import foreguard.internal.file.YamlNode;
import foreguard.internal.geometry.GeometryRules;
import foreguard.internal.loop.Signal;
import foreguard.internal.loop.Track;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.output.Numbers;
import foreguard.runtime.internal.geometry.PoseStates;
import foreguard.runtime.internal.model.ModelTapes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Reads the {@code obstacles} section of a scenario. */
final class ObstacleReader {
  private static final int MAX_OBSTACLES = 10_000;

  private final List<String> states;
  private final ModelTapes system;
  private final Optional<PoseStates> pose;
  private final Scope scope;

  /** The scope knows the constants and the time. */
  ObstacleReader(Problem problem, Scope scope) {
    states = problem.model().stateNames();
    system = ModelCompiler.of(problem.definition());
    pose = GeometryRules.compile(problem.definition()).pose();
    this.scope = scope;
  }

  List<Track> read(Optional<YamlNode> section) {
    List<YamlNode> listed = section.map(YamlNode::items).orElse(List.of());
    if (listed.size() > MAX_OBSTACLES) {
      throw section.orElseThrow().error("the list is over the limit of 10,000; shorten it");
    }
    return listed.isEmpty() ? List.of(Track.UNMOVED) : listed.stream().map(this::track).toList();
  }

  /** A key that is present but empty is refused: it is more likely a slip than a zero. */
  private Track track(YamlNode entry) {
    Map<String, YamlNode> given = new Fields(entry, List.of("at", "turn", "shift")).entries();
    if (given.isEmpty()) {
      throw entry.error("this obstacle is empty; give at, turn or shift, or remove it");
    }
    Map<String, Signal> at = new HashMap<>();
    YamlNode place = given.get("at");
    if (place != null) {
      if (place.kind() == YamlNode.Kind.EMPTY) {
        throw place.error("the value is missing; write a map such as {x: 1}, or remove the key");
      }
      new Fields(place, "state", states)
          .entries()
          .forEach((name, n) -> at.put(name, offset(name, n)));
    }
    Optional<Signal> turn = Optional.ofNullable(given.get("turn")).map(this::angle);
    if (turn.isPresent()) {
      pose.orElseThrow().pairs().subList(0, 2).forEach(x -> at.putIfAbsent(x, Signal.constant(0)));
    }
    YamlNode shift = given.get("shift");
    return new Track(
        at, turn, shift == null ? Signal.constant(0) : Signal.of(shift.expression(scope)));
  }

  private Signal angle(YamlNode node) {
    Signal given = Signal.of(node.expression(scope));
    if (pose.isEmpty()) {
      throw node.error(
          "the problem has no pose, so its obstacle cannot be turned; add one that names the states"
              + " which turn, such as pose: {x: x, y: y, heading: psi}");
    }
    return new Signal(
        finite(given.value(), "angle", node),
        finite(given.rate(), "rate of turning", node),
        given.isConstant(),
        given.formula());
  }

  private Signal offset(String state, YamlNode node) {
    Signal given = Signal.of(node.expression(scope));
    if (system.dependsOn(states.indexOf(state)) && !(given.isConstant() && given.at(0) == 0)) {
      throw node.error(
          "the dynamics depend on %s, so the table does not hold once it is moved along %s;"
                  .formatted(state, state)
              + " remove this offset, and put it into the problem's constraint instead");
    }
    return new Signal(
        finite(given.value(), "position", node),
        finite(given.rate(), "velocity", node),
        given.isConstant(),
        given.formula());
  }

  /** A fault at the start is found at once, and a later one when the run gets there. */
  private static DoubleUnaryOperator finite(DoubleUnaryOperator f, String noun, YamlNode node) {
    DoubleUnaryOperator checked =
        time -> {
          double value = f.applyAsDouble(time);
          if (!Double.isFinite(value)) {
            throw node.error(
                "the %s is not finite at t = %s; give a motion that is defined throughout the run"
                    .formatted(noun, Numbers.brief(time)));
          }
          return value;
        };
    double unused = checked.applyAsDouble(0);
    return checked;
  }
}
