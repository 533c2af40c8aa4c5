package foreguard;

/** An inequality between two expressions, made by {@link Expr#atLeast} or {@link Expr#atMost}. */
public final class Relation {
  private final Expr greater;
  private final Expr lesser;
  private final Expr slack;

  Relation(Expr greater, Expr lesser) {
    this.greater = greater;
    this.lesser = lesser;
    this.slack = lesser.equals(Expr.of(0)) ? greater : greater.minus(lesser);
  }

  /** Returns the greater side minus the lesser: at least 0 exactly where the relation holds. */
  public Expr slack() {
    return slack;
  }

  /** Returns the side that must be the greater. */
  public Expr greater() {
    return greater;
  }

  /** Returns the side that must be the lesser. */
  public Expr lesser() {
    return lesser;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Relation that
        && greater.equals(that.greater)
        && lesser.equals(that.lesser);
  }

  @Override
  public int hashCode() {
    return 31 * greater.hashCode() + lesser.hashCode();
  }

  @Override
  public String toString() {
    return greater + " >= " + lesser;
  }
}
