package foreguard.runtime.internal.search;

/**
 * How closely a search finds its optimum.
 *
 * @param iterations the most that one local search takes
 * @param projections the most Newton steps onto the feasible set after those
 * @param bisections how often it halves the way to the feasible set's edge
 * @param converged a step that promises to save less than this share of the cost is not taken
 * @param slight after a step this short, relative to the correction, it takes no new planes
 * @param aim planes aim inside their rows by this share of the target's violation
 */
record Precision(
    int iterations, int projections, int bisections, double converged, double slight, double aim) {
  static final Precision FINE = new Precision(24, 4, 8, 1e-4, 0.01, 2e-5);

  /** For a search that goes on in the next step, or whose rows are themselves rough. */
  static final Precision ROUGH = new Precision(3, 1, 5, 0.02, 2, 0.02);
}
