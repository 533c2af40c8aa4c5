package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.internal.online.OnlineCompiler;
import foreguard.runtime.internal.cbf.DefaultTuning;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import java.io.IOException;
import java.util.function.IntFunction;

/** The numbers and expressions that every export has, as exported.h expects them. */
final class CData {
  final CFunctions functions;
  final ModelTapes plant;
  final PlanTiming timing;
  final CFallback fallback;
  final CUncertainty uncertainty;

  /** The disturbances that a plan is simulated with, and those in the middle of them. */
  final double[][] cases;

  private final double[] midpoints;
  private final Model model;
  private final DefaultTuning defaults;

  /** Adds U, the fallback's law and the uncertain f to some functions. */
  CData(
      CFunctions functions,
      ModelTapes plant,
      Model model,
      DefaultTuning defaults,
      CFallback fallback,
      boolean isRobust) {
    this.functions = functions;
    this.plant = plant;
    this.model = model;
    this.defaults = defaults;
    this.fallback = fallback;
    timing = fallback.timing;
    cases = isRobust ? plant.disturbances().orElseThrow().cases(1) : new double[1][0];
    midpoints = isRobust ? plant.disturbances().orElseThrow().cases(0)[0] : new double[0];
    int states = plant.stateCount();
    functions.function("evaluateInputConstraints", plant.inputConstraints());
    functions.function(
        "evaluateFallback",
        fallback
            .fallback
            .map(Fallback::law)
            .orElse(CFunctions.zeros(states, plant.inputs().size())),
        states);
    uncertainty = new CUncertainty(model, timing, fallback.fallback, functions);
  }

  /** Writes them, given what a table adds to each axis. */
  void write(Appendable out, IntFunction<String> restOfAxis) throws IOException {
    writeScales(out);
    writeInputs(out);
    fallback.write(out);
    uncertainty.write(out);
    Literals.array(
        out, "Axis kAxes[NX]", plant.stateCount(), i -> axis((int) i, restOfAxis.apply((int) i)));
    functions.callees.write(out);
    out.append(functions.text()).append('\n');
  }

  private void writeScales(Appendable out) throws IOException {
    define(out, "double kLargestValue", Literals.of(defaults.largestValue()));
    double share = fallback.brakes() ? OnlineCompiler.ROBOT_RESERVE : 1;
    define(out, "double kLeastReserve", Literals.of(share * defaults.leastReserve()));
    define(out, "double kReserves", Literals.of(defaults.reserves() / share));
    define(out, "double kSlope", Literals.of(defaults.slope()));
    define(out, "double kMargin", Literals.of(defaults.margin(defaults.slope())));
    define(out, "double kLookahead", Literals.of(defaults.lookahead()));
    define(out, "double kHorizon", Literals.of(timing.horizon()));
    define(out, "double kKnot", Literals.of(timing.knot()));
    define(out, "double kCoarseStep", Literals.of(timing.coarseStep()));
    define(out, "double kFineStep", Literals.of(timing.fineStep()));
  }

  private void writeInputs(Appendable out) throws IOException {
    define(out, "double kInputMin[NU]", Literals.list(plant.inputMin()));
    define(out, "double kInputMax[NU]", Literals.list(plant.inputMax()));
    define(out, "double kIdleInput[NU]", Literals.list(plant.newInputSet().member()));
    define(out, "int kDisturbanceCount", model.disturbances().size());
    define(out, "int kCaseLength", midpoints.length);
    define(out, "int kCaseCount", cases.length);
    define(out, "double kMidpoints[]", Literals.list(midpoints));
    String declaration = "double kCases[][" + Math.max(1, midpoints.length) + "]";
    Literals.array(out, declaration, cases.length, i -> Literals.list(cases[(int) i]));
  }

  private String axis(int i, String rest) {
    return "{%s, %s, %s%s}"
        .formatted(
            model.widths()[i],
            model.states().get(i).isPeriodic(),
            model.freeStates().contains(i),
            rest);
  }
}
