package foreguard;

import foreguard.internal.problem.VariableMap;

/**
 * An immutable map of states and inputs that leaves a problem unchanged, so that only one node of
 * each orbit needs a solve. What the map leaves out stays as it is.
 *
 * <p>A mirror in the x axis is {@code Symmetry.of(y, y.negate()).and(vy, vy.negate())}. The images
 * of states may use only states, and those of inputs only inputs. Synthesis checks each map
 * numerically, and refuses a false one.
 */
public final class Symmetry {
  final VariableMap map;

  private Symmetry(VariableMap map) {
    this.map = map;
  }

  /** Returns the map that takes one state or input to {@code image}. */
  public static Symmetry of(Expr variable, Expr image) {
    return new Symmetry(VariableMap.IDENTITY).and(variable, image);
  }

  /** Returns a map that also takes {@code variable} to {@code image}, at the same time. */
  public Symmetry and(Expr variable, Expr image) {
    return new Symmetry(map.and(variable.node(), image.node()));
  }

  @Override
  public String toString() {
    return map.toString();
  }
}
