package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.PointText;
import foreguard.internal.problem.ModelDefinition;
import foreguard.runtime.internal.geometry.ObstacleFrame;
import foreguard.runtime.internal.geometry.PoseStates;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries, at sampled states and at the features of f, whether moving and turning a pose takes
 * trajectories to trajectories: for each input u, some input v of U must give f(g x, v) = Dg f(x,
 * u). Nothing is asked of h and F, which go with the obstacle.
 */
final class PoseCheck {
  private static final int SAMPLES = 384;

  private final VelocitySet system;
  private final Features features;
  private final PoseStates pose;
  private final List<String> names;
  private final SplittableRandom random = new SplittableRandom(5);

  PoseCheck(ModelDefinition model, PoseStates pose) {
    system = new VelocitySet(model);
    features = new Features(model.rates(), List.of(), Set.copyOf(pose.names()));
    this.pose = pose;
    names = system.states.names();
  }

  /** Returns, in words, a state at which the dynamics do not allow the pose, if one is found. */
  Optional<String> violation() {
    List<double[]> points = new ArrayList<>();
    for (int n = 0; n < SAMPLES; n++) {
      points.add(system.states.scaled(n < SAMPLES / 2 ? 1 : 3).sample(random));
    }
    // The obstacle may be placed anywhere, so the dynamics count far beyond the grid.
    Domain far = system.states;
    for (String position : pose.pairs().subList(0, 2)) {
      Domain.Range range = system.states.scaled(Features.FAR).range(names.indexOf(position));
      far = far.with(names.indexOf(position), range.min(), range.max());
    }
    points.addAll(
        features.within(
            Stream.of(system.states, system.states.scaled(3), far)
                .map(system::withInputs)
                .toList()));
    List<double[]> inputs = points.stream().flatMap(x -> system.inputAt(x).stream()).toList();
    List<double[]> states = points.stream().map(system::stateAt).toList();
    if (inputs.isEmpty()) {
      return Optional.empty();
    }
    double[] sizes =
        VelocitySet.sizes(
            IntStream.range(0, Math.min(SAMPLES, inputs.size()))
                .mapToObj(n -> system.rates(states.get(n), inputs.get(n)))
                .toList());
    return IntStream.range(0, inputs.size())
        .mapToObj(n -> tryAt(states.get(n), inputs.get(n), sizes, n % 3 == 0))
        .flatMap(Optional::stream)
        .findFirst();
  }

  private Optional<String> tryAt(double[] state, double[] input, double[] sizes, boolean onlyMove) {
    double angle = onlyMove ? 0 : random.nextDouble(-Math.PI, Math.PI);
    var frame = new ObstacleFrame(names, names, Optional.of(pose));
    frame.turn(angle, 0);
    double[] wanted = turned(system.rates(state, input), angle);
    for (String position : pose.pairs().subList(0, 2)) {
      Domain.Range range = system.states.range(names.indexOf(position));
      frame.place(position, onlyMove ? range.scale() * random.nextDouble(-1, 1) : 0, 0);
    }
    double[] image = frame.toWorld(state);
    if (system.canMatch(other -> system.rates(image, other), wanted, sizes, input)) {
      return Optional.empty();
    }
    return Optional.of(
        ("at %s the input %s gives a motion that, %s, has the rates %s at %s. No input gives those;"
                + " the same one gives %s")
            .formatted(
                system.describeState(state),
                system.describeInput(input),
                onlyMove ? "moved along the positions" : "turned by " + PointText.number(angle),
                system.describeState(wanted),
                system.describeState(image),
                system.describeState(system.rates(image, input))));
  }

  /** Rates turn as vectors do, but that of the heading stays. */
  private double[] turned(double[] rates, double angle) {
    var vectors = new PoseStates(pose.pairs(), Optional.empty());
    var frame = new ObstacleFrame(names, names, Optional.of(vectors));
    frame.turn(angle, 0);
    return frame.toWorld(rates);
  }
}
