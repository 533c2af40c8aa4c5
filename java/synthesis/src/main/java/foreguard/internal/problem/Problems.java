package foreguard.internal.problem;

import foreguard.Expr;
import foreguard.Model;
import foreguard.Problem;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Gap;
import foreguard.runtime.internal.geometry.Geometry;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What other packages may do with models and problems, beyond the public API. */
public abstract class Problems {
  private static @Nullable Problems access;

  /** Sets the one implementation. The class {@link Model} does so as it loads. */
  public static void install(Problems implementation) {
    access = implementation;
  }

  /** Returns the implementation, to a caller that already holds a model. */
  public static Problems access() {
    return Objects.requireNonNull(access);
  }

  /** Returns the box of a model's states. It does not bound the trajectories. */
  public abstract Domain states(Model model);

  /** Returns the bounds of a model's inputs. */
  public abstract Domain inputs(Model model);

  /** Returns the bounds of a model's disturbances. */
  public abstract Domain disturbances(Model model);

  /** Returns f, with the disturbances as variables. */
  public abstract List<Expr> disturbedRates(Model model);

  /** Refuses a problem with disturbances, on behalf of something that rests on witnesses. */
  public abstract void requireUndisturbed(Problem problem, String user);

  /** Returns a model with more variables and other rates, and no grid. The rest is kept. */
  public abstract Model extended(Model model, Domain states, Domain inputs, List<Expr> rates);

  public abstract Mathematics mathematics(Problem problem);

  /** Refuses a problem that depends on the time or has no grid, and names the ways out. */
  public abstract void requireTable(Problem problem);

  /** Returns a problem's pose and reduction, as a table holds them. */
  public abstract Geometry geometry(Problem problem);

  /** Returns the gaps between shapes that a problem's file uses in its constraint. */
  public abstract List<Gap> gaps(Problem problem);

  public abstract SolverOptions options(Problem problem);

  /**
   * Starts from all of a problem's settings, on a model with at least its variables. Only those
   * that trade H for a cheaper table are dropped: saturation, symmetries, the pose, the reduction
   * and the p-norm. Confined faces become ordinary parts of h and F, which a variant may replace.
   */
  public abstract Problem.Builder variant(Problem problem, Model model);

  /** Removes any argmin_time from a builder, and returns it. */
  public abstract Problem.Builder withoutArgminTime(Problem.Builder builder);
}
