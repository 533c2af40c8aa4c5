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
import foreguard.runtime.internal.model.RungeKutta;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tries, at sampled full states and at the features of h, F and f, whether a map r keeps H. It does
 * if a state and its image have the same h, are in F together, and can make the same motions as r
 * sees them. For that to hold along whole paths, r must fix its images, or swap them as a mirror
 * does.
 */
final class ReductionCheck {
  private static final int SAMPLES = 4096;
  private static final int MOTIONS = 256;

  /** Paths leave the table, and what is small hides among samples from all of it. */
  private static final double[] SPREADS = {1, 1, 0.2, 3};

  private final VariableMap declared;
  private final List<Node> rates;
  private final VelocitySet system;
  private final Reduction reduction;
  private final Extent grid;
  private final TapeFunction map;
  private final TapeFunction derivative;
  private final Domain full;
  private final List<double[]> points;

  /** Draws the samples, from all the states that a grid of this extent would serve. */
  ReductionCheck(ModelDefinition model, VariableMap declared) {
    this.declared = declared;
    rates = model.rates();
    system = new VelocitySet(model);
    reduction = compile(model.states(), model.states().stream().map(declared::image).toList());
    grid = model.stateBox().extent();
    map = new TapeFunction(reduction.map());
    derivative = new TapeFunction(reduction.derivative());
    full = Domain.of(grid.unfolded(reduction));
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
    List<double[]> landmarks = features(List.of(problem.constraint()), slacks, box -> box);
    return points.stream()
        .flatMap(state -> offGrid(state).stream())
        .findFirst()
        .or(() -> changedConstraint(constraint, landmarks))
        .or(
            () ->
                changedSet(
                    atImage,
                    terminal,
                    landmarks,
                    "%s is not in the terminal set, but its image %s is"))
        .or(
            () ->
                changedSet(
                    terminal,
                    atImage,
                    landmarks,
                    "%s is in the terminal set, but its image %s is not"))
        .or(() -> changedMotion(features(rates, List.of(), system::withInputs)))
        .or(this::unsettled)
        .or(this::neverLands);
  }

  /** Returns points at which a state, or else its image, is at a feature of some formulas. */
  private List<double[]> features(
      List<Node> formulas, List<Node> slacks, UnaryOperator<Domain> variables) {
    Set<String> moved = Nodes.variables(List.copyOf(declared.images().keySet()));
    return new Features(withImages(formulas), withImages(slacks), moved)
        .within(boxes().map(variables).toList()).stream()
            .filter(point -> RungeKutta.isFinite(map.apply(point)))
            .toList();
  }

  private List<Node> withImages(List<Node> formulas) {
    return Stream.concat(formulas.stream(), Nodes.substitute(formulas, declared.images()).stream())
        .toList();
  }

  /** Under a translation, the states that the table serves never end. */
  private Stream<Domain> boxes() {
    var reducer = new Reducer(reduction, grid.axes());
    Domain wide = full.scaled(Features.FAR);
    double[] middle = system.states.scaled(0).sample(new SplittableRandom(1));
    double[] together = middle.clone();
    double shift =
        full.ranges().stream().mapToDouble(Domain.Range::scale).max().orElseThrow() * Features.FAR;
    Domain far = full;
    boolean endless = false;
    for (int i = 0; i < middle.length; i++) {
      if (!reduction.keeps(i) && !full.range(i).periodic()) {
        far = far.with(i, wide.range(i).min(), wide.range(i).max());
        double[] alone = middle.clone();
        alone[i] += shift;
        together[i] += shift;
        endless |= reducer.lands(alone) || reducer.lands(together);
      }
    }
    return Stream.of(full, full.scaled(3), far).limit(endless ? 3 : 2);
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

  private Optional<String> changedConstraint(TapeFunction constraint, List<double[]> landmarks) {
    var tolerance = new Tolerance(points.stream().map(constraint::apply).toList());
    for (double[] state : Stream.concat(points.stream(), landmarks.stream()).toList()) {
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

  private Optional<String> changedSet(
      TapeFunction set, TapeFunction other, List<double[]> landmarks, String words) {
    return new SampledSet(set, points)
        .memberOutside(other, landmarks)
        .flatMap(state -> describe(words, state));
  }

  private Optional<String> changedMotion(List<double[]> landmarks) {
    List<double[]> tried =
        Stream.concat(points.stream().limit(MOTIONS), landmarks.stream()).toList();
    List<double[]> inputs = tried.stream().flatMap(x -> system.inputAt(x).stream()).toList();
    if (inputs.isEmpty()) {
      return Optional.empty();
    }
    double[] sizes =
        VelocitySet.sizes(
            IntStream.range(0, Math.min(MOTIONS, inputs.size()))
                .mapToObj(n -> imageRates(points.get(n), inputs.get(n)))
                .toList());
    for (int n = 0; n < inputs.size(); n++) {
      double[] state = system.stateAt(tried.get(n));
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
