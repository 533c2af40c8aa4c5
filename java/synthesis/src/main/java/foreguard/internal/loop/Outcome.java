package foreguard.internal.loop;

/**
 * How a run ended.
 *
 * @param last the last step that the listener was given
 * @param diverged whether the dynamics gave NaN or overflowed after that step
 */
public record Outcome(Step last, boolean diverged) {
  /** Returns the least clearance of the run; NaN if it was ever undefined. */
  public double minClearance() {
    return diverged ? Double.NaN : last.leastClearance();
  }
}
