package foreguard.internal.online;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.TrackedProgram;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.fallback.FallbackTiming;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.fallback.Trim;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tape.Tape;
import java.util.Optional;
import java.util.stream.IntStream;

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
    system.horizon().requireReach(tuning.lookahead(), 0);
    if (tuning.period() * LEAST_PERIODS_PER_HORIZON > problem.horizon()) {
      throw new InvalidInputException(
          "the filter's period of %s is over a quarter of the horizon of %s; shorten it"
              .formatted(tuning.period(), problem.horizon()));
    }
    ParametricForm form = problem.parametricForm();
    double[][] norm = settings.normFor(system.plant().inputs().size());
    Tape f = form.uncertainty().map(Uncertainty::dynamics).orElseGet(form::dynamicsTape);
    var model =
        new Model(
            OnlineSystem.extentOf(form.model()).axes(),
            () -> new ParametricTapes(form),
            () -> system.plant().newInputSet(norm),
            form.uncertainty(),
            system.plant().disturbanceBounds(),
            IntStream.range(0, system.plant().stateCount())
                .filter(i -> !f.dependsOn(i))
                .boxed()
                .toList());
    var samples = new ModelSamples(model);
    var timing =
        PlanTiming.of(system.horizon(), tuning.period(), samples.accurateStep(system.horizon()));
    ProblemDefinition sampled = sampled(problem, timing, samples.resolvingSubsteps(timing));
    var filter = new Filter(model, tuning, timing, fallback(system, model, timing));
    return new CompiledFilter(
        filter,
        system,
        new TrackedProgram(sampled, form.usualValues(), easyInput(filter)),
        budget,
        sampled.horizon());
  }

  /** Returns the input towards which the solver may draw the others, if it may ever need to. */
  static Optional<double[]> easyInput(Filter filter) {
    if (filter.model().uncertainty().isEmpty() && !easesWhenSeen(filter)) {
      return Optional.empty();
    }
    return filter
        .fallback()
        .flatMap(Fallback::trim)
        .map(Trim::input)
        .or(() -> Optional.of(filter.model().inputSet().get().middle()));
  }

  /**
   * Returns whether the witnesses are to leave room for feedback once errors are seen. A machine
   * that holds a course has no other plans near an obstacle, while one that stops or circles has.
   */
  static boolean easesWhenSeen(Filter filter) {
    return filter.tuning().watches() && filter.fallback().filter(Fallback::holdsCourse).isPresent();
  }

  /**
   * Returns a problem whose inputs change at samples, so that a loop can follow a witness. It has
   * so many substeps, or fewer if it would be too large to compile.
   */
  static ProblemDefinition sampled(ProblemDefinition problem, PlanTiming timing, int substeps) {
    try {
      ProblemDraft draft = problem.draft();
      draft.horizon = timing.knots() * (timing.span() * timing.period());
      draft.steps = timing.knots();
      draft.substeps(substeps);
      return ProblemAssembler.build(draft);
    } catch (InvalidInputException tooLarge) {
      if (substeps <= problem.substeps()) {
        throw tooLarge;
      }
      return sampled(problem, timing, substeps * 3 / 4);
    }
  }

  private static Optional<Fallback> fallback(OnlineSystem system, Model model, PlanTiming timing) {
    ParametricForm form = system.problem().parametricForm();
    var predictor = new Predictor(model, timing, model.dynamics().get());
    return system
        .problem()
        .fallback()
        .map(form::lawTape)
        .or(() -> FallbackDesign.lawOf(system.plant(), model.states(), system.horizon()))
        .map(
            law ->
                FallbackTiming.fit(
                    law,
                    form.usualValues(),
                    new StateRoles(model.states(), form.dynamicsTape(), Optional.of(law)),
                    predictor));
  }
}
