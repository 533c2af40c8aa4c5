package foreguard.internal.c;

import foreguard.runtime.internal.measured.BallTree;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** A map's walls as the constant tree that ball_tree.h would build of them. */
final class CWalls {
  private static final int LEAF = 8;
  private static final double ROUNDING = 1e-13;

  final int count;
  final int depth;

  private final double[][] balls;
  private final double[][] boxes;

  /** Takes the number of coordinates that are stored. */
  CWalls(BallTree walls, int axes) {
    count = walls.size();
    depth = Integer.SIZE - Integer.numberOfLeadingZeros((count - 1) / LEAF);
    balls = new double[count][2 * axes + 1];
    for (int i = 0; i < count; i++) {
      System.arraycopy(walls.balls, BallTree.BALL * i, balls[i], 0, axes);
      System.arraycopy(walls.velocities, BallTree.BALL * i, balls[i], axes, axes);
    }
    boxes = new double[2 << depth][2 * balls[0].length];
    for (int level = 0; level <= depth; level++) {
      for (long k = 0; k < 1 << level; k++) {
        int from = (int) ((count * k) >> level);
        int to = (int) ((count * (k + 1)) >> level);
        double[] box = enclose(from, to, boxes[(1 << level) + (int) k]);
        int widest = box[balls[0].length] >= box[balls[0].length + 1] ? 0 : 1;
        Arrays.sort(balls, from, to, Comparator.comparingDouble(ball -> ball[widest]));
      }
    }
  }

  private double[] enclose(int from, int to, double[] box) {
    for (int k = 0; k < box.length / 2; k++) {
      int number = k;
      DoubleSummaryStatistics range =
          IntStream.range(from, to).mapToDouble(i -> balls[i][number]).summaryStatistics();
      double low = range.getMin();
      double high = range.getMax();
      box[k] = (low + high) / 2;
      box[box.length / 2 + k] = (high - low) / 2 + ROUNDING * (Math.abs(low) + Math.abs(high));
    }
    return box;
  }

  /** Returns the most bytes that so many walls take. */
  static long bytes(long count) {
    return Double.BYTES * 7 * (2 * count + 4);
  }

  /** Writes kWalls and kWallBoxes, with a number after each name. */
  void write(Appendable out, int number) throws IOException {
    write(out, "kWalls" + number, balls);
    write(out, "kWallBoxes" + number, boxes);
  }

  private static void write(Appendable out, String name, double[][] rows) throws IOException {
    double[] all = Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    Literals.array(out, "double " + name + "[]", all.length, i -> Literals.of(all[(int) i]));
  }
}
