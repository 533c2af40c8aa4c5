package foreguard.internal.online;

import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.cbf.Tuning;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackDesign;
import foreguard.runtime.internal.fallback.FallbackTiming;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.model.Horizon;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelSamples;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.online.ParametricDynamics;
import foreguard.runtime.internal.online.ProblemTapes;
import foreguard.runtime.internal.tape.ProbedTape;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Compiles a problem for the online filter, in pure Java. The solver's part is {@link
 * SolverGuide}'s.
 */
public final class OnlineCompiler {
  private static final int LEAST_PERIODS_PER_HORIZON = 4;

  /** A robot's plans keep this share of the usual reserve, since some links are always close. */
  public static final double ROBOT_RESERVE = 0.2;

  private OnlineCompiler() {}

  /** Compiles a system for a filter without the solver, and refuses one that has no fallback. */
  public static OnlineDesign withoutSolver(OnlineSystem system, FilterBuilder.Settings settings) {
    if (settings.recover()) {
      throw new InvalidInputException(
          "only the solver can drive a machine out of a constraint; leave recover out, or use the solver");
    }
    return withFallback("without the solver", system, design(system, settings));
  }

  /** Compiles a system for a filter with the solver. */
  public static OnlineDesign withSolver(OnlineSystem system, FilterBuilder.Settings settings) {
    OnlineDesign design = design(system, settings);
    return design.tapes().clouds().isEmpty()
        ? design
        : withFallback("among clouds", system, design);
  }

  private static OnlineDesign withFallback(String when, OnlineSystem system, OnlineDesign design) {
    if (design.filter().fallback().isEmpty()) {
      throw new InvalidInputException(
          when
              + " the filter needs a fallback, and none can be derived for this problem."
              + " Declare what the machine does when in doubt, in the states, as fallback: {%s: FORMULA}"
                  .formatted(String.join(": FORMULA, ", system.problem().model().inputNames())));
    }
    return design;
  }

  private static OnlineDesign design(OnlineSystem system, FilterBuilder.Settings settings) {
    ProblemDefinition problem = system.problem();
    boolean isRobot = problem.model().robot().isPresent();
    Tuning tuning =
        system.scales().complete(settings, 0, true).reserving(isRobot ? ROBOT_RESERVE : 1);
    system.horizon().requireReach(tuning.lookahead(), 0);
    if (tuning.period() * LEAST_PERIODS_PER_HORIZON > problem.horizon()) {
      throw new InvalidInputException(
          "the filter's period of %s is over a quarter of the horizon of %s; shorten it"
              .formatted(tuning.period(), problem.horizon()));
    }
    ParametricForm form = problem.parametricForm();
    int states = system.plant().stateCount();
    ProbedTape h = form.constraintTape();

    var tapes =
        new ProblemTapes(
            states,
            form.dynamicsTape(),
            h,
            List.copyOf(form.parameters().values()),
            system.usesTime(),
            DeclaredClouds.of(problem, h),
            isRobot);
    double[][] norm = settings.normFor(system.plant().inputs().size());
    Tape f = form.uncertainty().map(Uncertainty::dynamics).orElse(tapes.f());
    var model =
        new Model(
            OnlineSystem.extentOf(form.model()).axes(),
            () -> new ParametricDynamics(tapes),
            () -> system.plant().newInputSet(norm),
            form.uncertainty(),
            system.plant().disturbanceBounds(),
            IntStream.range(0, states).filter(i -> !f.dependsOn(i)).boxed().toList());
    // Samples of a robot's whole U would spin its light joints at speeds that no plan has.

    Horizon horizon =
        isRobot ? new Horizon(problem.horizon(), problem.steps(), 1) : system.horizon();
    double step = isRobot ? horizon.step() : new ModelSamples(model).accurateStep(horizon);
    var timing = PlanTiming.of(horizon, tuning.period(), step);
    Optional<Fallback> fallback =
        isRobot
            ? Optional.of(RobotFallback.of(form, tapes, model, timing, norm))
            : fallback(system, tapes, model, timing);
    return new OnlineDesign(
        new Filter(model, tuning, timing, fallback),
        system.domain().names(),
        tapes,
        system.plant(),
        system.hasOwnFallback());
  }

  private static Optional<Fallback> fallback(
      OnlineSystem system, ProblemTapes tapes, Model model, PlanTiming timing) {
    var predictor = new Predictor(model, timing, model.dynamics().get());
    return system
        .problem()
        .fallback()
        .map(system.problem().parametricForm()::lawTape)
        .or(() -> FallbackDesign.lawOf(system.plant(), model.states(), system.horizon()))
        .map(
            law ->
                FallbackTiming.fit(
                    law,
                    tapes.usualValues(),
                    new StateRoles(model.states(), tapes.f(), Optional.of(law), tapes.isTimed()),
                    predictor));
  }
}
