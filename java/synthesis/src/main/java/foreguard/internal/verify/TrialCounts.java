package foreguard.internal.verify;

/** The counts of some runs, which do not depend on the order in which the runs end. */
public record TrialCounts(
    int runs, int refused, int broken, int inner, int innerRefused, TrialResult worst) {
  /** The share of inner starts that a useful filter may refuse. */
  private static final double REFUSABLE = 0.05;

  static final TrialCounts NONE =
      new TrialCounts(0, 0, 0, 0, 0, new TrialResult(0, false, true, Double.POSITIVE_INFINITY));

  /** Returns whether so many starts were refused that safety says little. */
  public boolean isTimid() {
    return refused == runs || innerRefused > REFUSABLE * inner;
  }

  TrialCounts plus(TrialResult run) {
    return new TrialCounts(
        runs + 1,
        refused + (run.refused() ? 1 : 0),
        broken + (run.broken() ? 1 : 0),
        inner + (run.inner() ? 1 : 0),
        innerRefused + (run.inner() && run.refused() ? 1 : 0),
        TrialResult.WORST_FIRST.compare(run, worst) < 0 ? run : worst);
  }
}
