package foreguard.internal.check;

import foreguard.Expr;
import foreguard.Relation;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.Tape;
import java.util.List;

/** Compiled expressions with their working space, for one thread. */
public final class Formula {
  private final Tape tape;
  private final double[] workspace;
  private final double[] results;

  /** Compiles expressions in these variables. */
  public Formula(List<Expr> variables, List<Expr> outputs) {
    tape = Tapes.compile(variables, outputs);
    workspace = tape.newWorkspace();
    results = new double[outputs.size()];
  }

  /** Compiles the slacks of relations, whose {@link #least} is at least 0 where all hold. */
  public static Formula ofSlacks(List<Expr> variables, List<Relation> relations) {
    return new Formula(variables, relations.stream().map(Relation::slack).toList());
  }

  /** Returns the values, in an array that the next call overwrites. */
  public double[] values(double... arguments) {
    tape.evaluate(arguments, results, workspace);
    return results;
  }

  /** Returns the least value: NaN if any is, and infinity if there are no expressions. */
  public double least(double... arguments) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values(arguments)) {
      least = Math.min(least, value);
    }
    return least;
  }
}
