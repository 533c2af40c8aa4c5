package foreguard;

import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Printer;

/** An inequality between two expressions, made by {@link Expr#atLeast} or {@link Expr#atMost}. */
public final class Relation {
  final Inequality inequality;

  Relation(Inequality inequality) {
    this.inequality = inequality;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Relation that && inequality.equals(that.inequality);
  }

  @Override
  public int hashCode() {
    return inequality.hashCode();
  }

  @Override
  public String toString() {
    return Printer.describe(inequality.greater()) + " >= " + Printer.describe(inequality.lesser());
  }
}
