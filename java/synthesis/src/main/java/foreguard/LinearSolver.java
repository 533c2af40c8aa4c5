package foreguard;

/** The linear algebra inside IPOPT. */
public enum LinearSolver {
  /** A recursion over the time steps, which scales over threads. The default. */
  RICCATI,
  /** IPOPT's general sparse solver. Slower, and used by one thread at a time. */
  MUMPS
}
