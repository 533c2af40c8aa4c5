package foreguard.runtime.internal.online;

/** Finds how much of a claimed clearance the verifier confirms along some path. */
public interface KeptClearance {
  /** The clearance is found to within 2 to the minus this of the claim. */
  int BISECTIONS = 8;

  /** Returns whether the path is proved to keep a clearance. */
  boolean keeps(double clearance);

  /** Returns the value of a path that has just failed to keep 0. */
  double loss();

  /** Returns infinity if the path keeps a claim of at least 0, and else the clearance it keeps. */
  default double cut(double claimed) {
    if (keeps(claimed)) {
      return Double.POSITIVE_INFINITY;
    }
    if (claimed == 0 || !keeps(0)) {
      return loss();
    }
    double kept = 0;
    for (int k = 1; k <= BISECTIONS; k++) {
      kept += keeps(kept + claimed / (1 << k)) ? claimed / (1 << k) : 0;
    }
    return kept;
  }
}
