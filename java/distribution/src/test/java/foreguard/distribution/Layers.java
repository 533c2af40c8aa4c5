package foreguard.distribution;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Map;

/** Each package is a layer. Public classes keep their names, so a few belong to another. */
final class Layers implements SliceAssignment {
  static final ArchRule NO_CYCLE = slices().assignedFrom(new Layers()).should().beFreeOfCycles();

  static final Map<String, String> PLACED =
      Map.ofEntries(
          // Facades stand above the internals that use the values of their package.
          entry("foreguard.Synthesis", "synthesis facade"),
          entry("foreguard.LoneSolves", "synthesis facade"),
          entry("foreguard.OnlineFilter", "online facade"),
          entry("foreguard.runtime.Barrier", "runtime facade"),
          entry("foreguard.runtime.BarrierTable", "runtime facade"),
          entry("foreguard.runtime.HeldPlan", "runtime facade"),
          entry("foreguard.runtime.internal.access.PlanAccess", "runtime facade"),
          entry("foreguard.runtime.SafetyFilter", "runtime facade"),
          entry("foreguard.runtime.internal.table.GridTable", "runtime facade"),
          entry("foreguard.runtime.internal.table.TableBuilder", "runtime facade"),
          entry("foreguard.internal.verify.Verifications", "foreguard.check"),
          // The main class for spark-submit stands above the cluster that it uses.
          entry("foreguard.spark.submit.Submit", "spark entry point"),
          // The checks of arguments serve the public values, and throw their exception.
          entry("foreguard.runtime.internal.filter.Require", "foreguard.runtime"),
          // An interface stays with its only implementation.
          entry("foreguard.Expr", "foreguard.internal.expr"),
          entry("foreguard.Relation", "foreguard.internal.expr"),
          // The parts of a problem that other packages see, but users do not.
          entry("foreguard.internal.problem.Discretisation", "foreguard"),
          entry("foreguard.internal.problem.Mathematics", "foreguard"),
          entry("foreguard.internal.problem.Problems", "foreguard"),
          entry("foreguard.internal.problem.ParametricForm", "foreguard"),
          entry("foreguard.internal.problem.SolverOptions", "foreguard"));

  @Override
  public SliceIdentifier getIdentifierOf(JavaClass type) {
    JavaClass base = type.getBaseComponentType();
    String outermost = base.getName().split("\\$", -1)[0];
    return outermost.startsWith("foreguard.")
        ? SliceIdentifier.of(PLACED.getOrDefault(outermost, base.getPackageName()))
        : SliceIdentifier.ignore();
  }

  @Override
  public String getDescription() {
    return "packages and facades";
  }
}
