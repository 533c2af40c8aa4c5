package foreguard.runtime.internal.access;

import foreguard.runtime.HeldPlan;
import foreguard.runtime.internal.filter.Guard;
import java.lang.invoke.MethodHandles;
import java.util.function.BiFunction;

/** Lets the online filter show its plan as a {@link HeldPlan}, whose API has no internal type. */
@SuppressWarnings({"NullAway.Init", "NonFinalStaticField"})
public final class PlanAccess {
  private static BiFunction<Guard, Integer, HeldPlan> factory;

  private PlanAccess() {}

  /** For {@link HeldPlan} alone, which calls it as it is initialised. */
  public static void connect(BiFunction<Guard, Integer, HeldPlan> maker) {
    factory = maker;
  }

  /** Returns a view of a guard's plans, in its first states. */
  public static HeldPlan of(Guard guard, int states) {
    try {
      MethodHandles.lookup().ensureInitialized(HeldPlan.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError("a public class of this module is accessible", e);
    }
    return factory.apply(guard, states);
  }
}
