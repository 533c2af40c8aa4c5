package foreguard.internal.problem;

/**
 * How hard the solver works. No option changes what is solved, so none is compiled in.
 *
 * @param tolerance how far below its optimum a node may be settled without IPOPT, in units of h
 * @param effort the factor on the number of starts
 */
public record SolverOptions(double tolerance, double effort, boolean usesMumps) {}
