package foreguard.internal.expr;

import java.util.List;

/**
 * The relation {@code greater >= lesser}.
 *
 * @param slack the greater side minus the lesser: at least 0 exactly where the relation holds
 */
public record Inequality(Node greater, Node lesser, Node slack) {
  public Inequality(Node greater, Node lesser) {
    this(greater, lesser, lesser.equals(Node.constant(0)) ? greater : greater.minus(lesser));
  }

  /** Returns the relation {@code node >= bound}. */
  public static Inequality atLeast(Node node, double bound) {
    return new Inequality(node, Node.constant(bound));
  }

  /** Returns the slack of each relation. */
  public static List<Node> slacks(List<Inequality> relations) {
    return relations.stream().map(Inequality::slack).toList();
  }

  // A record's own methods take milliseconds to link, which every run would pay.
  @Override
  public boolean equals(Object other) {
    return other instanceof Inequality that
        && greater.equals(that.greater)
        && lesser.equals(that.lesser)
        && slack.equals(that.slack);
  }

  @Override
  public int hashCode() {
    return slack.hashCode();
  }
}
