package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.runtime.internal.fallback.Braking;
import foreguard.runtime.internal.fallback.Compensation;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.FallbackPolicy;
import foreguard.runtime.internal.fallback.InputOffsets;
import foreguard.runtime.internal.fallback.JointBiases;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.fallback.Trim;
import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tape.Tape;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * What a problem declares of its plant, and all that the tubes and the watcher find by sampling.
 */
final class CUncertainty {
  private final Model model;
  private final Predictor predictor;
  private final Samples samples;
  private final Optional<Trim> trim;
  private final Optional<InputOffsets> offsets;
  private final Optional<Braking> braking;
  private final Optional<Compensation> compensation;
  private final int states;
  private final int inputs;

  /** Adds f with its uncertain constants and disturbances to the functions. */
  CUncertainty(Model model, PlanTiming timing, Optional<Fallback> fallback, CFunctions functions) {
    this.model = model;
    predictor = new Predictor(model, timing, model.dynamics().get());
    predictor.integrator().selectMidpoints();
    states = model.states().size();
    inputs = predictor.newInput().length;
    samples =
        new Samples(new StateRoles(model.states()), predictor.inputSet(), predictor.uncorrected());
    trim = fallback.flatMap(Fallback::trim);
    braking = fallback.flatMap(Fallback::braking);
    Optional<FallbackPolicy> policy =
        fallback.map(known -> new FallbackPolicy(known, predictor.inputSet()));
    offsets = policy.flatMap(known -> InputOffsets.of(known, samples));
    compensation =
        braking
            .<Compensation>map(robot -> new JointBiases(policy.orElseThrow(), robot))
            .or(() -> offsets);
    Tape rates = model.uncertainty().map(Uncertainty::dynamics).orElse(CFunctions.zeros(1, states));
    int arguments = states + inputs + constants().size() + model.disturbances().size();
    functions.function("evaluateUncertainRates", rates, arguments);
    // Only disturbances are bounded by intervals.
    Tape bounded = model.disturbances().isEmpty() ? CFunctions.zeros(1, states) : rates;
    functions.bounds("boundUncertainRates", bounded, arguments);
  }

  /** Returns whether every plan needs a tube, since no robust table covers what is declared. */
  boolean isDeclared() {
    return model.uncertainty().filter(Uncertainty::hasWidth).isPresent()
        || (predictor.integrator().cases() == 1 && !model.disturbances().isEmpty());
  }

  List<InputBounds> constants() {
    return model.uncertainty().map(Uncertainty::constants).orElse(List.of());
  }

  /** Returns the longest delay that is declared, or 0. */
  double longestDelay() {
    return model.delay().map(InputBounds::max).orElse(0.0);
  }

  void write(Appendable out) throws IOException {
    List<InputBounds> bounds =
        Stream.concat(constants().stream(), model.disturbances().stream()).toList();
    out.append("enum { kArgumentCount = NX + NU + %s };\n".formatted(bounds.size()));
    Literals.array(
        out,
        "double kDeclaredBounds[][2]",
        Math.max(1, bounds.size()),
        k ->
            bounds.isEmpty()
                ? Literals.list(0, 0)
                : Literals.list(bounds.get((int) k).min(), bounds.get((int) k).max()));
    define(out, "bool kIsDeclared", isDeclared());
    define(out, "bool kHasEffects", predictor.effects().isPresent());
    define(out, "bool kDeclaresDelay", model.delay().isPresent());
    define(out, "double kDelayMin", Literals.of(model.delay().map(InputBounds::min).orElse(0.0)));
    define(out, "double kDelayMax", Literals.of(longestDelay()));
    Literals.array(
        out,
        "double kNoise[NX]",
        states,
        i -> Literals.of(model.uncertainty().map(u -> u.noise().get((int) i)).orElse(Double.NaN)));
    Literals.array(out, "double kSpeeds[NX]", states, i -> Literals.of(samples.speed((int) i)));
    if (braking.isPresent()) {
      Literals.array(
          out,
          "double kUsualRates[NX]",
          states,
          i -> Literals.of(braking.get().usualRate((int) i, samples)));
    } else {
      out.append("#define kUsualRates kSpeeds\n");
    }
    flags(out, "kIsBounded", i -> predictor.effects().filter(e -> e.bearOn(i)).isPresent());
    flags(out, "kFitsBias", i -> compensation.map(known -> known.reach(i)).orElse(true));
    define(out, "bool kHasTrim", trim.isPresent());
    double[] none = {};
    define(out, "double kTrimState[NX]", Literals.list(trim.map(Trim::state).orElse(none)));
    define(out, "double kTrimInput[NU]", Literals.list(trim.map(Trim::input).orElse(none)));
    Literals.array(
        out,
        "double kShiftsByBias[NU][NX]",
        inputs,
        j -> Literals.list(offsets.map(known -> known.inverse((int) j)).orElse(none)));
  }

  private void flags(Appendable out, String name, IntPredicate holds) throws IOException {
    Literals.array(out, "bool " + name + "[NX]", states, i -> String.valueOf(holds.test((int) i)));
  }
}
