package foreguard;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Node;
import foreguard.runtime.internal.measured.Curve;
import java.util.List;

/**
 * An immutable, named curve through measured points, such as a tyre's. It is straight between the
 * points, and keeps its first and last values beyond them.
 */
public final class Lookup {
  private final Curve curve;

  private Lookup(Curve curve) {
    this.curve = curve;
  }

  /** Makes a curve of 2 to 10,000 points with rising x. A problem's text calls it {@code name}. */
  public static Lookup of(String name, double[] x, double[] y) {
    return new Lookup(new Curve(Names.checkFunction(name), x, y));
  }

  /** Returns the curve's value, as a part of a problem. */
  public Expr at(Expr x) {
    return new Expr(Node.call(curve, List.of(x.node())));
  }

  @Override
  public String toString() {
    return "Lookup " + curve.name();
  }
}
