package foreguard;

/** How the solver treats the minimum over time. Either way, a stored value is a witness's. */
public enum Objective {
  /** Maximises a variable that lies below the score at every time node. Exact, and the default. */
  EPIGRAPH,
  /** Minimises the p-norm of {@code 1 / (score + offset)} over the time nodes, as in the paper. */
  P_NORM
}
