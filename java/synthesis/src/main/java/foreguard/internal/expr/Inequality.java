package foreguard.internal.expr;

import java.util.List;

/** The relation {@code greater >= lesser}. */
public final class Inequality {
  private final Node greater;
  private final Node lesser;
  private final Node slack;

  public Inequality(Node greater, Node lesser) {
    this.greater = greater;
    this.lesser = lesser;
    this.slack = lesser.equals(Node.constant(0)) ? greater : greater.minus(lesser);
  }

  /** Returns the relation {@code node >= bound}. */
  public static Inequality atLeast(Node node, double bound) {
    return new Inequality(node, Node.constant(bound));
  }

  /** Returns the slack of each relation. */
  public static List<Node> slacks(List<Inequality> relations) {
    return relations.stream().map(Inequality::slack).toList();
  }

  /** Returns the greater side minus the lesser: at least 0 exactly where the relation holds. */
  public Node slack() {
    return slack;
  }

  /** Returns the side that must be the greater. */
  public Node greater() {
    return greater;
  }

  /** Returns the side that must be the lesser. */
  public Node lesser() {
    return lesser;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Inequality that
        && greater.equals(that.greater)
        && lesser.equals(that.lesser);
  }

  @Override
  public int hashCode() {
    return 31 * greater.hashCode() + lesser.hashCode();
  }

  @Override
  public String toString() {
    return Printer.describe(greater) + " >= " + Printer.describe(lesser);
  }
}
