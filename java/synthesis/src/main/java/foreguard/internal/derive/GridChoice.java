package foreguard.internal.derive;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.Assumptions;
import foreguard.internal.domain.Digits;
import foreguard.internal.file.SettingException;
import foreguard.internal.grid.GridJob;
import foreguard.internal.grid.TrialTable;
import foreguard.internal.modeltapes.ModelCompiler;
import foreguard.internal.nativelib.NativeLibrary;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.symbolic.Tapes;
import foreguard.internal.symmetry.Orbits;
import foreguard.internal.symmetry.Symmetries;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Chooses the points that a problem leaves out. Ever finer trial tables show where interpolation
 * errs at the safe set's edge, and what a node costs. Only counted work is spent, so the choice is
 * the same on any number of threads and under any load.
 *
 * @param seconds the time of one core that the trials and the table may take
 */
public record GridChoice(double seconds, boolean usesSymmetry, int threads, BooleanSupplier stop) {
  /** Shares of the time: the most for one trial, and what is planned for in all. */
  private static final double TRIAL = 0.12;

  private static final double PLANNED = 0.85;
  private static final double GROWTH = 8;
  private static final double MOST_NODES = 2e7;

  /** The least that a node costs, and what value iteration adds for each instruction of f. */
  private static final double LEAST_SECONDS = 1e-4;

  private static final double ROBUST_SECONDS = 8e-6;

  /**
   * Shares of the usual size of h: an error that is not worth lowering, and one that is useless.
   */
  private static final double ENOUGH = 2e-4;

  private static final double USELESS = 0.5;

  /** Returns the problem with points on every axis. */
  public ProblemDefinition complete(ProblemDefinition given) {
    Spacing spacing = Spacing.coarsest(given);
    if (spacing.nodes() * LEAST_SECONDS > 2 * seconds && spacing.nodes() > 1e4) {
      throw refusal(given, sentence("even 5 points on each axis make %s nodes", spacing.nodes()));
    }
    Assumptions.require(given);
    NativeLibrary.load();
    ProblemDefinition problem = Confinements.add(given);
    CompiledProblem compiled = CompiledProblem.of(problem);
    double size = usualSize(problem);
    double left = PLANNED * seconds;
    while (true) {
      TrialTable table = trial(problem, spacing, compiled);
      left -= table.seconds();
      // Two digits hide the few iterations by which processors differ.
      double each = Digits.up(table.seconds() / spacing.nodes());
      double[] errors = EdgeErrors.of(table);
      double most = Math.min(MOST_NODES, Digits.down(left / (each + robustSeconds(problem))));
      Spacing last = spacing.refined(errors, ENOUGH * size, most);
      double trialNodes = Math.min(GROWTH * spacing.nodes(), TRIAL * seconds / each);
      Spacing next = spacing.refined(errors, ENOUGH * size, Math.min(trialNodes, last.nodes() / 2));
      if (next.nodes() < 2 * spacing.nodes()) {
        double error = DoubleStream.of(last.errors(spacing, errors)).sum();
        if (error > USELESS * size) {
          throw refusal(
              problem,
              sentence(
                  "the best would err by about %s at the safe set's edge, where h is usually %s",
                  Digits.up(error), Digits.up(size)));
        }
        return withPoints(problem, last, error);
      }
      spacing = next;
    }
  }

  private TrialTable trial(ProblemDefinition problem, Spacing spacing, CompiledProblem compiled) {
    ProblemDraft draft = problem.draft();
    draft.model = draft.model.withAxes(spacing.axes());
    ProblemDefinition gridded = ProblemAssembler.build(draft);
    Orbits orbits = Symmetries.orbits(gridded, usesSymmetry, warning -> {});
    return TrialTable.of(GridJob.of(gridded, usesSymmetry, orbits, compiled), threads, stop);
  }

  private static double robustSeconds(ProblemDefinition problem) {
    ModelDefinition model = problem.model();
    return model.isDisturbed()
        ? ROBUST_SECONDS * ModelCompiler.dynamics(model).instructionCount()
        : 0;
  }

  /** Returns the mean of |h| over the ranges. */
  private static double usualSize(ProblemDefinition problem) {
    TapeFunction h = Tapes.function(problem.model().states(), List.of(problem.constraint()));
    var random = new SplittableRandom(1);
    return Stream.generate(() -> problem.model().stateBox().sample(random))
        .limit(1000)
        .mapToDouble(state -> Math.abs(h.least(state)))
        .filter(size -> size > 0 && Double.isFinite(size))
        .average()
        .orElse(1);
  }

  private ProblemDefinition withPoints(ProblemDefinition problem, Spacing spacing, double error) {
    ProblemDraft before = problem.draft();
    ProblemDraft draft = problem.draft();
    draft.model = draft.model.withAxes(spacing.axes());
    String points =
        spacing.axes().entrySet().stream()
            .filter(axis -> !before.model.axes().containsKey(axis.getKey()))
            .map(axis -> axis.getKey() + " " + axis.getValue().points())
            .collect(Collectors.joining(", "));
    List<String> notes = new ArrayList<>(problem.notes());
    notes.add(
        sentence(
            "points: %s. Within %s s, these err least at the safe set's edge, by about %s.",
            points, seconds, Digits.up(error)));
    return new ProblemDefinition(
        ProblemAssembler.build(
            draft, problem.file().map(file -> DerivedText.amend(file, before, draft))),
        problem.given(),
        notes);
  }

  private SettingException refusal(ProblemDefinition problem, String why) {
    return new SettingException(
        "states",
        sentence(
            "no grid of these %s states can serve within %s s: %s. Run the filter online, which"
                + " needs no table, or allow more seconds, or give every state points",
            problem.model().states().size(), seconds, why));
  }
}
