package foreguard.internal.online;

import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.MapGap;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.FeedbackWitness;
import foreguard.internal.solver.TrackedProgram;
import foreguard.internal.solver.TrackingSolver;
import foreguard.internal.terminal.SampledGap;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.online.LiveProblem;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The measured gaps as the solver sees them. An outline on a map is a few discs that cover it, and
 * a cloud is its {@link NearPoints}. This keeps those up to date for one machine.
 */
final class SolverWorld {
  /** The discs reach beyond an outline by this share of the largest disc within it. */
  private static final double COARSENESS = 0.15;

  /** The balls of all gaps together, and the fewest of one. */
  private static final int BALLS = 8;

  private static final int LEAST_BALLS = 4;

  private final LiveProblem live;
  private final TrackingSolver solver;
  private final NearPoints[] gaps;
  private final FeedbackWitness witness;
  private final double[][] path;
  private final double[] input;

  SolverWorld(LiveProblem live, ProblemDefinition problem, TrackingSolver solver) {
    this.live = live;
    this.solver = solver;
    ParametricForm form = problem.parametricForm();
    gaps =
        rows(problem).stream()
            .map(
                rows ->
                    new NearPoints(
                        rows,
                        nodes(problem)
                            .filter(node -> node.gap().equals(rows.gap()))
                            .findFirst()
                            .orElseThrow(),
                        form,
                        live.feed(rows.gap().cloud().name()).orElseThrow()))
            .toArray(NearPoints[]::new);
    int knots = live.predictor.timing().knots();
    input = live.predictor.newInput();
    path = new double[knots + 1][live.design.states().size()];
    witness = new FeedbackWitness(knots, path[0].length, input.length);
  }

  private static Stream<Node> nodes(ProblemDefinition problem) {
    ParametricForm form = problem.parametricForm();
    return Stream.concat(
            Stream.of(form.constraint()), Inequality.slacks(form.terminalSet()).stream())
        .flatMap(SampledGap::cloudGaps);
  }

  /** Returns the rows of each shape and cloud. */
  private static List<NearPoints.Rows> rows(ProblemDefinition problem) {
    List<CloudGap> all = nodes(problem).map(node -> (CloudGap) node.gap()).distinct().toList();
    return IntStream.range(0, all.size())
        .mapToObj(
            k -> new NearPoints.Rows(all.get(k), k, Math.max(LEAST_BALLS, BALLS / all.size())))
        .toList();
  }

  /** Returns a problem's settings with the discs, and with a sample for each cloud. */
  static ProblemDraft draft(ProblemDefinition problem) {
    UnaryOperator<Node> change =
        formula ->
            Nodes.withGaps(
                    List.of(SampledGap.in(formula, problem.model())),
                    node ->
                        node.gap() instanceof MapGap gap
                            ? gap.coarse(node.operands(), COARSENESS)
                            : node)
                .get(0);
    ProblemDraft draft = problem.draft();
    draft.constraint = change.apply(draft.constraint());
    draft.terminalSet = SampledGap.onSides(draft.terminalSet, change);
    return draft;
  }

  /** Returns what the solver has in the place of those samples. */
  static TrackedProgram.Gaps gaps(ProblemDefinition problem) {
    List<NearPoints.Rows> rows = rows(problem);
    return new TrackedProgram.Gaps(
        rows.stream().flatMap(each -> each.parameters().stream()).toList(),
        node ->
            rows.stream()
                .filter(
                    each -> node.gap() instanceof SampledGap own && own.gap().equals(each.gap()))
                .findFirst()
                .map(each -> each.at(node.operands()))
                .orElse(node));
  }

  /** Chooses the points for a new search, along the way on which the fallback would lead. */
  void start(double[] state) {
    if (gaps.length == 0) {
      return;
    }
    if (!live.design.tapes().usesTime()) {
      solver.setEpoch(state[state.length - 1]);
    }
    for (NearPoints gap : gaps) {
      gap.clear();
    }
    follow(state, false);
  }

  /** Chooses the points along the leading witness. Returns whether it took in any. */
  boolean follow(double[] state) {
    return gaps.length > 0 && follow(state, solver.witness(0, state, witness));
  }

  private boolean follow(double[] state, boolean hasWitness) {
    PlanTiming timing = live.predictor.timing();
    copy(state, path[0]);
    for (int k = 1; k < path.length; k++) {
      if (hasWitness) {
        witness.apply(k - 1, path[k - 1], live.predictor.inputSet(), input);
      } else {
        live.fallback.orElseThrow().choose(path[k - 1], input);
      }
      live.predictor.predict(path[k - 1], input, timing.span() * timing.period(), path[k]);
    }
    boolean changed = false;
    int at = 0;
    for (NearPoints gap : gaps) {
      changed |= gap.follow(path, live.parameters, solver.epoch());
      solver.setGapParameters(at, gap.values);
      at += gap.values.length;
    }
    return changed;
  }
}
