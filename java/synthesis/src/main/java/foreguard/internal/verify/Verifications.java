package foreguard.internal.verify;

import foreguard.check.Verification;
import foreguard.runtime.BarrierTable;
import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.BiFunction;

/** Lets the simulation module make a {@link Verification}, whose API shows no internal type. */
@SuppressWarnings({"NullAway.Init", "NonFinalStaticField"})
public final class Verifications {
  private static BiFunction<Subject, Optional<BarrierTable>, Verification> factory;

  private Verifications() {}

  /** For {@link Verification} alone, which calls it as it is initialised. */
  public static void connect(BiFunction<Subject, Optional<BarrierTable>, Verification> maker) {
    factory = maker;
  }

  /** Returns a verification on a table, or else on that of the subject's problem. */
  public static Verification of(Subject subject, Optional<BarrierTable> table) {
    try {
      MethodHandles.lookup().ensureInitialized(Verification.class);
    } catch (IllegalAccessException e) {
      throw new AssertionError("a public class of this module is accessible", e);
    }
    return factory.apply(subject, table);
  }
}
