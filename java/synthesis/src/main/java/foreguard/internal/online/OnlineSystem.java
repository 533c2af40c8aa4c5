package foreguard.internal.online;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.terminal.SampledGap;
import foreguard.runtime.Axis;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.geometry.Extent;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.storage.RobustErrors;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A problem as the online filter states it. If h or F depends on the time, that becomes the last
 * state, so the gradient, the feedback and the interval bounds take it in like any other.
 *
 * @param hasOwnFallback whether the user declared the fallback, which is otherwise derived
 */
public record OnlineSystem(
    ProblemDefinition problem, ModelTapes plant, boolean timed, boolean hasOwnFallback) {
  private static final int SAMPLES = 256;

  /** The size of a robot's h, which has it stand off by a tenth of this. */
  private static final double ROBOT_HEIGHT = 0.1;

  /** Restates a problem, without saturation, symmetries or the p-norm. */
  public static OnlineSystem of(ProblemDefinition given) {
    ParametricForm form = given.parametricForm();
    ModelDefinition model = given.model();
    if (given.dependsOnTime()) {
      model = model.withClock(new Domain.Range("t", 0, given.horizon(), false));
    }
    ProblemDefinition problem = ProblemAssembler.build(given.variant(model, form));
    ModelTapes plant = ModelCompiler.of(problem);
    Node evened =
        model.robot().isPresent()
            ? problem.parametricForm().constraint()
            : PartUnits.evened(problem, plant, extentOf(model).axes());
    if (!evened.equals(problem.parametricForm().constraint())) {
      ProblemDraft draft = problem.draft();
      draft.constraint = evened;
      problem = ProblemAssembler.build(draft);
      plant = ModelCompiler.of(problem);
    }
    return new OnlineSystem(
        problem,
        plant,
        given.dependsOnTime(),
        given.given().fallback.isPresent() || model.robot().isPresent());
  }

  /**
   * Returns the sizes from which a filter takes its defaults. Delta, which is all that H is known
   * to reach, stands for the largest H: a margin that asked for more would fight F. It counts as
   * between a tenth of the largest h and all of it.
   */
  public DefaultTuning scales() {
    if (problem.model().robot().isPresent()) {
      return new DefaultTuning(
          problem.delta().orElse(ROBOT_HEIGHT), Optional.of(horizon()), RobustErrors.NONE);
    }
    var constraint = new TapeFunction(plant.constraint());
    var random = new Random(1);
    double largest =
        Stream.generate(() -> domain().sample(random))
            .limit(SAMPLES)
            .mapToDouble(constraint)
            .filter(h -> h > 0 && Double.isFinite(h))
            .max()
            .orElse(problem.delta().orElse(1));
    double body = SampledGap.bodyLength(problem.constraint(), problem.model());
    largest = Math.min(largest, Math.max(body, problem.delta().orElse(0)));
    double height = Math.max(largest / 10, Math.min(largest, problem.delta().orElse(largest)));
    return new DefaultTuning(height, Optional.of(horizon()), RobustErrors.NONE);
  }

  /** Returns whether h or F uses the time other than through the clouds. */
  boolean usesTime() {
    List<Node> roots = new ArrayList<>(Inequality.slacks(problem.terminalSet()));
    roots.add(problem.constraint());
    return timed
        && Nodes.variables(
                roots.stream().map(root -> SampledGap.in(root, problem.model())).toList())
            .contains(Parameters.TIME);
  }

  Horizon horizon() {
    return plant.horizon().orElseThrow();
  }

  Domain domain() {
    return problem.model().stateBox();
  }

  /** Returns the box of a model's states, whether or not it has a grid. */
  public static Extent extentOf(ModelDefinition model) {
    List<Axis> axes =
        model.stateBox().ranges().stream()
            .map(
                range ->
                    range.periodic()
                        ? Axis.periodic(range.min(), range.max(), 3)
                        : Axis.of(range.min(), range.max(), range.width() > 0 ? 2 : 1))
            .toList();
    return new Extent(model.stateNames(), axes);
  }

  /** Returns the range of each state that f does not depend on; infinity for the others, and t. */
  double[] positionRanges() {
    double[] ranges = new double[plant.stateCount()];
    Arrays.fill(ranges, Double.POSITIVE_INFINITY);
    for (int i = 0; i < ranges.length - (timed ? 1 : 0); i++) {
      if (!plant.dependsOn(i) && domain().range(i).width() > 0) {
        ranges[i] = domain().range(i).width();
      }
    }
    return ranges;
  }
}
