package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.runtime.internal.cbf.PartScales;
import foreguard.runtime.internal.constraint.Constraint;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.Samples;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Predictor;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A fallback, and all that Java's filter finds about it by sampling and simulation. That is done at
 * one period and written as times, so it serves any period.
 */
final class CFallback {
  /** Plans get room for other periods only up to so many knots. */
  private static final int MOST_SPARE_KNOTS = 512;

  final Optional<Fallback> fallback;
  final PlanTiming timing;

  /** The same if plans may end with it. Rest is no refuge from a disturbance. */
  private final Optional<Fallback> planned;

  private final StateRoles roles;
  private final PartScales scales;
  private final double usualSpeed;
  private final int parts;

  /** Measures the parts of h. */
  CFallback(Optional<Fallback> fallback, StateRoles roles, Predictor predictor, Constraint h) {
    this.fallback = fallback;
    this.roles = roles;
    timing = predictor.timing();
    planned = fallback.filter(unused -> predictor.integrator().cases() == 1);
    var samples = new Samples(roles, predictor.inputSet(), predictor.model().dynamics().get());
    usualSpeed = samples.speed();
    scales =
        planned.isPresent() && !brakes()
            ? PartScales.of(h.parts(), h::parts, samples, timing.period())
            : new PartScales(new double[] {1}, new double[1]);
    parts = brakes() ? h.parts() : scales.sizes().length;
  }

  /** Returns whether it is a robot's, whose barrier needs nothing that is found by sampling. */
  boolean brakes() {
    return fallback.flatMap(Fallback::braking).isPresent();
  }

  /** Returns whether plans may end with the fallback. If not, the compiler drops their code. */
  boolean isPlanned() {
    return planned.isPresent();
  }

  /** Returns the number of parts of h. */
  int parts() {
    return parts;
  }

  /** Returns the knots that a plan needs room for, given by how much a period can add to them. */
  int knots(double spare) {
    int usual = planned.map(Fallback::knots).orElse(0);
    return Math.max(
        usual, Math.min(MOST_SPARE_KNOTS, (int) Math.ceil(spare * length() / knot()) + 2));
  }

  /** Returns the same for a tube, which follows it for a horizon at least. */
  int knotsInTube(double spare) {
    return planned.isPresent()
        ? Math.max(
            knots(spare),
            Math.min(MOST_SPARE_KNOTS, (int) Math.ceil(spare * timing.horizon() / knot())))
        : 0;
  }

  /** Returns for how long one of its inputs may be held. */
  private double knot() {
    return planned
        .filter(known -> known.span() < timing.span())
        .map(known -> known.span() * timing.period())
        .orElse(timing.knot());
  }

  /** Returns for how long a plan follows it, but for two knots. */
  private double length() {
    return planned.map(known -> (known.knots() - 2.0) * known.span() * timing.period()).orElse(0.0);
  }

  void write(Appendable out) throws IOException {
    define(out, "bool kHasFallback", fallback.isPresent());
    define(out, "bool kPlansFallback", planned.isPresent());
    define(out, "double kFallbackKnot", Literals.of(knot()));
    define(out, "double kFallbackLength", Literals.of(length()));
    Literals.array(out, "Role kRoles[NX]", roles.count(), i -> role((int) i));
    if (!brakes()) {
      writeScales(out);
    }
  }

  private void writeScales(Appendable out) throws IOException {
    define(out, "bool kFallbackRests", planned.filter(Fallback::rests).isPresent());
    define(out, "double kFallbackReach", Literals.of(planned.map(Fallback::reach).orElse(0.0)));
    define(out, "double kUsualSpeed", Literals.of(usualSpeed));
    define(out, "double kPartSizes[]", Literals.list(scales.sizes()));
    define(out, "double kPartRates[]", Literals.list(scales.rates()));
    double[] units = IntStream.range(0, parts()).mapToDouble(scales::unit).toArray();
    define(out, "double kPartUnits[]", Literals.list(units));
  }

  private String role(int i) {
    return "{%s, %s, %s, %s, %s, %s}"
        .formatted(
            roles.axis(i).min(),
            roles.axis(i).max(),
            roles.width(i),
            roles.usual(i),
            roles.isPosition(i),
            roles.isHeading(i));
  }
}
