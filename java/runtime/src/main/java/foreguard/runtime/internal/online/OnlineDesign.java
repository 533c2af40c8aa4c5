package foreguard.runtime.internal.online;

import foreguard.runtime.internal.filter.Filter;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.model.ModelTapes;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.model.Uncertainty;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;

/**
 * All that is immutable in an online filter, but for the solver's program. If h depends on the time
 * or on a cloud, the time is the model's last state.
 *
 * @param states the names of the model's states
 * @param plant U, and f and h at the usual values of the parameters
 * @param hasOwnFallback whether the user declared the fallback, which is otherwise derived
 */
public record OnlineDesign(
    Filter filter,
    List<String> states,
    ProblemTapes tapes,
    ModelTapes plant,
    boolean hasOwnFallback) {
  /** Returns the problem's horizon, rounded up to steps of whole periods. */
  public double horizon() {
    PlanTiming timing = filter.timing();
    return timing.knots() * (timing.span() * timing.period());
  }

  /** Returns whether the plant's rates depend on the parameter at a position of the tapes'. */
  public boolean isInDynamics(int parameter) {
    Tape f = fullDynamics();
    return f.dependsOn(f.inputCount() - tapes.parameters().size() + parameter);
  }

  /** Returns whether they depend on any map. */
  public boolean hasMapInDynamics() {
    return fullDynamics().calls().stream().anyMatch(DistanceMap.class::isInstance);
  }

  /** The model's own f has lost whatever only scales a disturbance about 0. */
  private Tape fullDynamics() {
    return filter.model().uncertainty().map(Uncertainty::dynamics).orElse(tapes.f());
  }
}
