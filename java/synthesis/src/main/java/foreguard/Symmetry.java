package foreguard;

import foreguard.internal.expr.Node;
import foreguard.runtime.InvalidInputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * An immutable map of states and inputs that leaves a problem unchanged, so that only one node of
 * each orbit needs a solve. What the map leaves out stays as it is.
 *
 * <p>A mirror in the x axis is {@code Symmetry.of(y, y.negate()).and(vy, vy.negate())}. The images
 * of states may use only states, and those of inputs only inputs. Synthesis checks each map
 * numerically, and refuses a false one.
 */
public final class Symmetry {
  private final Map<Expr, Expr> images;

  private Symmetry(Map<Expr, Expr> images) {
    this.images = Collections.unmodifiableMap(images);
  }

  /** Returns the map that takes one state or input to {@code image}. */
  public static Symmetry of(Expr variable, Expr image) {
    return new Symmetry(Map.of()).and(variable, image);
  }

  /** Returns a map that also takes {@code variable} to {@code image}, at the same time. */
  public Symmetry and(Expr variable, Expr image) {
    if (!Node.of(variable).isVariable() || images.containsKey(variable)) {
      throw new InvalidInputException(
          "a symmetry cannot map " + variable + "; map only states and inputs, each once");
    }
    Map<Expr, Expr> extended = new LinkedHashMap<>(images);
    extended.put(variable, Node.of(image));
    return new Symmetry(extended);
  }

  /** Returns the image of a state or input: itself, if the map leaves it out. */
  public Expr image(Expr variable) {
    return images.getOrDefault(variable, variable);
  }

  /** Returns the images that were given, by state or input, in order. */
  public Map<Expr, Expr> images() {
    return images;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Symmetry that && images.equals(that.images);
  }

  @Override
  public int hashCode() {
    return images.hashCode();
  }

  @Override
  public String toString() {
    return images.toString().replace("=", ": ");
  }
}
