package foreguard.runtime.internal.tube;

import foreguard.runtime.internal.algebra.Matrices;
import foreguard.runtime.internal.search.Vectors;
import java.util.Arrays;

/**
 * A set of errors: the sums of its generators, each times a number from -1 to 1. Linear maps and
 * sums keep that form exactly. When it is full, a box takes the place of the generators that lose
 * least by it (Girard, 2005). The first generators belong to the constants, and are never replaced.
 */
final class Zonotope {
  /** Boxes grow as they turn, so there is room for all generators of a usual plan. */
  private static final int PER_STATE = 48;

  private final double[] scales;
  private final int constants;
  private final double[] losses;
  private final double[] box;

  /**
   * By state, and then by generator, so that the long loops are vectorised. After the states come
   * the inputs, with what the feedback makes of each generator.
   */
  private double[][] generators;

  private double[][] next;
  private final double[] factors;

  /** By input, the most that its gains ask of it. */
  private final double[] asked;

  private int count;

  Zonotope(double[] scales, int inputs, int constants) {
    this.scales = scales;
    this.constants = constants;
    int capacity = constants + PER_STATE * (scales.length + 2);
    factors = new double[scales.length + inputs];
    generators = new double[factors.length][capacity];
    next = new double[factors.length][capacity];
    asked = new double[inputs];
    losses = new double[capacity];
    box = new double[scales.length];
  }

  /** Makes it a box. */
  void start(double[] halfSides) {
    for (double[] row : generators) {
      Arrays.fill(row, 0, constants, 0);
    }
    count = constants;
    addBox(halfSides);
  }

  /** Adds a multiple of a vector as a generator. */
  void add(double[] vector, double factor) {
    if (factor != 0 && Vectors.dot(vector, vector) != 0) {
      int at = newGenerator();
      for (int i = 0; i < scales.length; i++) {
        generators[i][at] = factor * vector[i];
      }
    }
  }

  /** Adds the image of a box under a matrix. */
  void addImage(double[][] matrix, double[] halfSides) {
    for (int j = 0; j < halfSides.length; j++) {
      if (halfSides[j] != 0) {
        int at = newGenerator();
        for (int i = 0; i < scales.length; i++) {
          generators[i][at] = matrix[i][j] * halfSides[j];
        }
      }
    }
  }

  /** Writes the half sides of the box around it. */
  void hull(double[] halfSides) {
    for (int i = 0; i < scales.length; i++) {
      halfSides[i] = absoluteSum(generators[i]);
    }
  }

  /** Gives an input a row of gains for the next move, and returns the most that they ask of it. */
  double feed(int input, double[] gains) {
    double[] fed = generators[scales.length + input];
    Matrices.combine(gains, generators, count, fed);
    asked[input] = absoluteSum(fed);
    return asked[input];
  }

  /** Returns the most by which a share of each input's feedback moves a state, at some slopes. */
  double pushed(double[] byInput, double[] shares) {
    Arrays.fill(factors, 0);
    int terms = 0;
    double apart = 0;
    for (int j = 0; j < shares.length; j++) {
      double factor = shares[j] * byInput[j];
      factors[scales.length + j] = factor;
      terms += factor == 0 ? 0 : 1;
      apart += Math.abs(factor) * asked[j];
    }
    if (terms <= 1) {
      return apart;
    }
    Matrices.combine(factors, generators, count, next[0]);
    return absoluteSum(next[0]);
  }

  /** Moves it over a knot, with a share of each input's feedback. */
  void move(KnotModel model, double[] shares) {
    for (int i = 0; i < scales.length; i++) {
      System.arraycopy(model.transition[i], 0, factors, 0, scales.length);
      for (int j = 0; j < shares.length; j++) {
        factors[scales.length + j] = shares[j] * model.control[i][j];
      }
      Matrices.combine(factors, generators, count, next[i]);
      for (int k = 0; k < constants; k++) {
        next[i][k] += Vectors.dot(model.integral[i], model.byConstant[k]);
      }
    }
    double[][] spent = generators;
    generators = next;
    next = spent;
  }

  private void addBox(double[] halfSides) {
    for (int j = 0; j < halfSides.length; j++) {
      if (halfSides[j] != 0) {
        int at = count++;
        for (int i = 0; i < scales.length; i++) {
          generators[i][at] = i == j ? halfSides[j] : 0;
        }
      }
    }
  }

  private int newGenerator() {
    if (count == losses.length) {
      reduce();
    }
    return count++;
  }

  /** Boxes the half of the generators that are closest to an axis, or smallest. */
  private void reduce() {
    for (int g = constants; g < count; g++) {
      double sum = 0;
      double most = 0;
      for (int i = 0; i < scales.length; i++) {
        double size = Math.abs(generators[i][g]) / scales[i];
        sum += size;
        most = Math.max(most, size);
      }
      losses[g] = sum - most;
    }
    double median = medianLoss();
    Arrays.fill(box, 0);
    int kept = constants;
    for (int g = constants; g < count; g++) {
      boolean stays = losses[g] > median;
      for (int i = 0; i < scales.length; i++) {
        box[i] += stays ? 0 : Math.abs(generators[i][g]);
        generators[i][kept] = generators[i][g];
      }
      kept += stays ? 1 : 0;
    }
    count = kept;
    addBox(box);
  }

  /** Returns a loss that at most half of the generators exceed. Sorting them might allocate. */
  private double medianLoss() {
    double median = Double.POSITIVE_INFINITY;
    double below = -1;
    for (int g = constants; g < count; g++) {
      if (losses[g] > below && losses[g] < median) {
        int greater = 0;
        for (int other = constants; other < count; other++) {
          greater += losses[other] > losses[g] ? 1 : 0;
        }
        below = 2 * greater > count - constants ? losses[g] : below;
        median = 2 * greater > count - constants ? median : losses[g];
      }
    }
    return median;
  }

  private double absoluteSum(double[] row) {
    // Separate sums need not wait for each other.
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int g = 0;
    for (; g + 3 < count; g += 4) {
      first += Math.abs(row[g]);
      second += Math.abs(row[g + 1]);
      third += Math.abs(row[g + 2]);
      fourth += Math.abs(row[g + 3]);
    }
    for (; g < count; g++) {
      first += Math.abs(row[g]);
    }
    return first + second + third + fourth;
  }
}
