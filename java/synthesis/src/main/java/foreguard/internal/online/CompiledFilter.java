package foreguard.internal.online;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.TrackedProgram;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.PlanTiming;

/**
 * The immutable part of an online filter: the runtime's {@link Filter}, and the problem as compiled
 * for the solver.
 *
 * @param budget the most iterations of the solver in a step
 * @param horizon the length of a new plan, less its first period
 */
public record CompiledFilter(
    Filter filter, OnlineSystem system, TrackedProgram program, int budget, double horizon) {
  private static final int LEAST_PERIODS_PER_HORIZON = 4;

  /** Compiles a system for a user's settings. */
  public static CompiledFilter of(
      OnlineSystem system, FilterBuilder.Settings settings, int budget) {
    ProblemDefinition problem = system.problem();
    Tuning tuning = system.scales().complete(settings, 0, true);
    if (tuning.period() * LEAST_PERIODS_PER_HORIZON > problem.horizon()) {
      throw new InvalidInputException(
          "the filter's period of %s is over a quarter of the horizon of %s; shorten it"
              .formatted(tuning.period(), problem.horizon()));
    }
    ParametricForm form = problem.parametricForm();
    double[][] norm = settings.normFor(system.plant().inputs().size());
    var model =
        new Model(
            OnlineSystem.extentOf(form.model()).axes(),
            () -> new ParametricTapes(form),
            () -> system.plant().newInputSet(norm));
    var timing =
        PlanTiming.of(
            system.horizon(),
            tuning.period(),
            new ModelSamples(model).accurateStep(system.horizon()));

    // A loop can follow a witness only if its inputs change at samples.
    double knot = timing.span() * timing.period();
    ProblemDraft draft = problem.draft();
    draft.horizon = timing.knots() * knot;
    draft.steps = timing.knots();
    draft.substeps(PlanTiming.count(knot, timing.fineStep()));
    ProblemDefinition sampled = ProblemAssembler.build(draft);
    return new CompiledFilter(
        new Filter(model, tuning, timing),
        system,
        new TrackedProgram(sampled),
        budget,
        sampled.horizon());
  }
}
