package foreguard.runtime.internal.search;

import static foreguard.runtime.internal.search.Vectors.addMultiple;
import static foreguard.runtime.internal.search.Vectors.dot;

import java.util.Arrays;

/**
 * Minimises |z|^2 subject to rows a'z >= r, by a dual active-set method. Where the rows conflict,
 * the soft ones become a'z >= r - v, with the least relaxation v that has a solution.
 */
final class LeastNormQp {
  /** A unit normal this close (squared) to the span of the active ones depends on them. */
  private static final double DEPENDENT = 1e-20;

  private static final double TOLERANCE = 1e-12;
  private static final int MAX_RELAXATIONS = 24;

  private final int dimension;
  private final double[][] normals;
  private final double[] bounds;

  /** How far each row's bound falls for a unit of relaxation; 0 for a hard row. */
  private final double[] give;

  private int rowCount;
  private double relaxation;

  private final double[] solution;
  private final int[] active;
  private final double[] multipliers;
  private int activeCount;

  /** The active normals are triangle' * basis, with orthonormal rows in the basis. */
  private final double[][] basis;

  private final double[][] triangle;

  /** The entering normal is the active ones times the shares, plus the direction. */
  private final double[] shares;

  private final double[] direction;
  private double shortfall;

  LeastNormQp(int dimension, int capacity) {
    this.dimension = dimension;
    normals = new double[capacity][dimension];
    bounds = new double[capacity];
    give = new double[capacity];
    solution = new double[dimension];
    active = new int[dimension];
    multipliers = new double[dimension];
    basis = new double[dimension][dimension];
    triangle = new double[dimension][dimension];
    shares = new double[dimension];
    direction = new double[dimension];
  }

  void clear() {
    rowCount = 0;
  }

  /** Adds a row, whose normal must not be zero, and returns its number. */
  int add(double[] normal, double bound, boolean soft) {
    double scale = 1 / Math.sqrt(dot(normal, normal));
    for (int i = 0; i < dimension; i++) {
      normals[rowCount][i] = scale * normal[i];
    }
    bounds[rowCount] = scale * bound;
    give[rowCount] = soft ? scale : 0;
    return rowCount++;
  }

  /**
   * Solves, and returns false if the hard rows conflict.
   *
   * @param leastRelaxation a relaxation that is known to be needed
   * @param spare what to add to a relaxation, so that a negligible gain does not move the solution
   */
  boolean solve(double leastRelaxation, double spare) {
    relaxation = leastRelaxation;
    for (int attempt = 0; attempt < MAX_RELAXATIONS; attempt++) {
      if (solveAtRelaxation()) {
        return true;
      }
      if (!Double.isFinite(shortfall)) {
        return false;
      }
      relaxation += shortfall + spare + 1e-9 * (relaxation + shortfall);
    }
    return false;
  }

  double[] solution() {
    return solution;
  }

  double relaxation() {
    return relaxation;
  }

  boolean isActive(int row) {
    for (int k = 0; k < activeCount; k++) {
      if (active[k] == row) {
        return true;
      }
    }
    return false;
  }

  private boolean solveAtRelaxation() {
    Arrays.fill(solution, 0);
    activeCount = 0;
    shortfall = Double.NaN;
    for (int pass = 0; pass < 8 * (dimension + 2); pass++) {
      int row = mostViolated();
      if (row < 0) {
        return true;
      }
      if (!enter(row)) {
        return false;
      }
    }
    return false;
  }

  private double gap(int row) {
    return bounds[row] - relaxation * give[row] - dot(normals[row], solution);
  }

  private int mostViolated() {
    int worst = -1;
    double largest = TOLERANCE * Math.sqrt(dot(solution, solution));
    for (int row = 0; row < rowCount; row++) {
      double gap = gap(row);
      if (gap > largest && !isActive(row)) {
        largest = gap;
        worst = row;
      }
    }
    return worst;
  }

  /** Makes a violated row active, and drops those whose multipliers reach zero on the way. */
  private boolean enter(int row) {
    double multiplier = 0;
    while (true) {
      decompose(normals[row]);
      double length = activeCount == dimension ? 0 : dot(direction, direction);
      double step = length > DEPENDENT ? gap(row) / length : Double.POSITIVE_INFINITY;
      int leaving = -1;
      for (int k = 0; k < activeCount; k++) {
        if (shares[k] > TOLERANCE && multipliers[k] / shares[k] < step) {
          step = multipliers[k] / shares[k];
          leaving = k;
        }
      }
      if (!Double.isFinite(step)) {
        shortfall = relaxationToResolve(row);
        return false;
      }
      if (length > DEPENDENT) {
        addMultiple(solution, step, direction);
      }
      addMultiple(multipliers, -step, shares);
      multiplier += step;
      if (leaving < 0) {
        active[activeCount] = row;
        multipliers[activeCount++] = multiplier;
        return true;
      }
      activeCount--;
      active[leaving] = active[activeCount];
      multipliers[leaving] = multipliers[activeCount];
    }
  }

  /** The row less its shares of the active rows reads 0 >= gap: this is Farkas's certificate. */
  private double relaxationToResolve(int row) {
    double total = give[row];
    for (int k = 0; k < activeCount; k++) {
      if (shares[k] < -TOLERANCE) {
        total -= shares[k] * give[active[k]];
      }
    }
    return gap(row) / total;
  }

  private void decompose(double[] normal) {
    for (int k = 0; k < activeCount; k++) {
      orthogonalise(normals[active[k]], k, basis[k], triangle[k]);
      double length = Math.sqrt(dot(basis[k], basis[k]));
      triangle[k][k] = length;
      for (int i = 0; i < dimension; i++) {
        basis[k][i] /= length;
      }
    }
    orthogonalise(normal, activeCount, direction, shares);
    for (int k = activeCount - 1; k >= 0; k--) {
      for (int later = k + 1; later < activeCount; later++) {
        shares[k] -= triangle[later][k] * shares[later];
      }
      shares[k] /= triangle[k][k];
    }
  }

  private void orthogonalise(double[] vector, int count, double[] rest, double[] coefficients) {
    for (int i = 0; i < dimension; i++) {
      rest[i] = vector[i];
      coefficients[i] = 0;
    }
    for (int k = 0; k < count; k++) {
      coefficients[k] = dot(basis[k], rest);
      addMultiple(rest, -coefficients[k], basis[k]);
    }
  }
}
