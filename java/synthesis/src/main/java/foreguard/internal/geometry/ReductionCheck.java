package foreguard.internal.geometry;

import foreguard.internal.domain.Domain;
import foreguard.internal.domain.PointText;
import foreguard.internal.domain.SampledSet;
import foreguard.internal.domain.Tolerance;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.VariableMap;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.geometry.Reducer;
import foreguard.runtime.internal.geometry.Reduction;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Tries, at sampled full states, whether a map r keeps H. It does if a state and its image have the
 * same h, are in F together, and can make the same motions as r sees them. For that to hold along
 * whole paths, r must fix its images, or swap them as a mirror does.
 */
final class ReductionCheck {
  private static final int SAMPLES = 4096;
  private static final int MOTIONS = 256;

  /** Paths leave the table, and what is small hides among samples from all of it. */
  private static final double[] SPREADS = {1, 1, 0.2, 3};

  private final VariableMap declared;
  private final VelocitySet system;
  private final Reduction reduction;
  private final Extent grid;
  private final TapeFunction map;
  private final TapeFunction derivative;
  private final List<double[]> points;

  /** Draws the samples, from all the states that a grid of this extent would serve. */
  ReductionCheck(ModelDefinition model, VariableMap declared) {
    this.declared = declared;
    system = new VelocitySet(model);
    reduction = compile(model.states(), model.states().stream().map(declared::image).toList());
    grid = model.stateBox().extent();
    map = new TapeFunction(reduction.map());
    derivative = new TapeFunction(reduction.derivative());
    Domain full = Domain.of(grid.unfolded(reduction));
    var random = new SplittableRandom(7);
    points =
        IntStream.range(0, SAMPLES)
            .mapToObj(n -> full.scaled(SPREADS[n % SPREADS.length]).sample(random))
            .toList();
  }

  /** Returns the map that gives the states these images, with its derivative. */
  static Reduction compile(List<Node> states, List<Node> images) {
    return new Reduction(Tapes.compile(states, images), Tapes.derivative(states, images));
  }

  /** Returns, in words, a state at which the map fails, if one is found. */
  Optional<String> violation(ProblemDefinition problem) {
    List<Node> states = problem.model().states();
    List<Node> slacks = Inequality.slacks(problem.terminalSet());
    TapeFunction constraint = Tapes.function(states, List.of(problem.constraint()));
    TapeFunction terminal = Tapes.function(states, slacks);
    TapeFunction atImage = Tapes.function(states, Nodes.substitute(slacks, declared.images()));
    return points.stream()
        .flatMap(state -> offGrid(state).stream())
        .findFirst()
        .or(() -> changedConstraint(constraint))
        .or(
            () ->
                changedSet(atImage, terminal, "%s is not in the terminal set, but its image %s is"))
        .or(
            () ->
                changedSet(terminal, atImage, "%s is in the terminal set, but its image %s is not"))
        .or(this::changedMotion)
        .or(this::unsettled)
        .or(this::neverLands);
  }

  private Optional<String> offGrid(double[] state) {
    double[] image = map.apply(state);
    double size = Arrays.stream(state).map(Math::abs).sum();
    for (int i = 0; i < image.length; i++) {
      if (!Double.isFinite(image[i])) {
        return describe("the image of %s is %s, which is not finite", state);
      }
      boolean single = grid.axis(i).points() == 1 && !reduction.keeps(i);
      if (single && Math.abs(image[i] - grid.axis(i).min()) > 1e-9 * size) {
        return describe("the image of %s is %s, which misses an axis of one point", state);
      }
    }
    return Optional.empty();
  }

  private Optional<String> changedConstraint(TapeFunction constraint) {
    var tolerance = new Tolerance(points.stream().map(constraint::apply).toList());
    for (double[] state : points) {
      double before = constraint.applyAsDouble(state);
      double after = constraint.applyAsDouble(map.apply(state));
      if (!tolerance.agree(0, before, after)) {
        return describe(
            "the constraint is %s at %%s, but %s at its image %%s"
                .formatted(PointText.number(before), PointText.number(after)),
            state);
      }
    }
    return Optional.empty();
  }

  private Optional<String> changedSet(TapeFunction set, TapeFunction other, String words) {
    return new SampledSet(set, points)
        .memberOutside(other)
        .flatMap(state -> describe(words, state));
  }

  private Optional<String> changedMotion() {
    List<double[]> inputs =
        points.stream().limit(MOTIONS).flatMap(x -> system.drawInput().stream()).toList();
    if (inputs.isEmpty()) {
      return Optional.empty();
    }
    double[] sizes =
        VelocitySet.sizes(
            IntStream.range(0, inputs.size())
                .mapToObj(n -> imageRates(points.get(n), inputs.get(n)))
                .toList());
    for (int n = 0; n < inputs.size(); n++) {
      double[] state = points.get(n);
      double[] image = map.apply(state);
      double[] input = inputs.get(n);
      UnaryOperator<double[]> here = u -> derivative.apply(image, imageRates(state, u));
      UnaryOperator<double[]> there = u -> imageRates(image, u);
      if (!system.canMatch(there, here.apply(input), sizes, input)
          || !system.canMatch(here, there.apply(input), sizes, input)) {
        return describe("the motions at %s are not those at its image %s", state)
            .map(
                fault ->
                    "%s: under %s the images move at the rates %s and %s, and no other input makes up for it"
                        .formatted(
                            fault,
                            system.describeInput(input),
                            system.describeState(here.apply(input)),
                            system.describeState(there.apply(input))));
      }
    }
    return Optional.empty();
  }

  /** Returns the rates of a state's image. */
  private double[] imageRates(double[] state, double[] input) {
    return derivative.apply(state, system.rates(state, input));
  }

  private Optional<String> unsettled() {
    return points.stream()
        .limit(MOTIONS)
        .filter(x -> !isSettled(map.apply(x)))
        .findFirst()
        .flatMap(x -> describe("it takes %s to %s, and then moves that on", x));
  }

  /** An angle may come back a whole turn away, also on an axis that is not periodic. */
  private boolean isSettled(double[] image) {
    double[] again = map.apply(map.apply(image));
    double size = Arrays.stream(image).map(Math::abs).sum();
    return IntStream.range(0, image.length)
        .allMatch(i -> Math.abs(Math.IEEEremainder(again[i] - image[i], period(i))) <= 1e-8 * size);
  }

  private double period(int axis) {
    return grid.axis(axis).isPeriodic()
        ? grid.axis(axis).max() - grid.axis(axis).min()
        : 2 * Math.PI;
  }

  private Optional<String> neverLands() {
    var reducer = new Reducer(reduction, grid.axes());
    var random = new SplittableRandom(8);
    List<double[]> own =
        IntStream.range(0, MOTIONS).mapToObj(n -> system.states.sample(random)).toList();
    return own.stream().anyMatch(reducer::lands)
        ? Optional.empty()
        : describe("it takes the grid's own states off the grid, such as %s to %s", own.get(0));
  }

  /** Puts a state and its image into a sentence. */
  private Optional<String> describe(String words, double[] state) {
    return Optional.of(
        words.formatted(system.describeState(state), system.describeState(map.apply(state))));
  }
}
