package foreguard.internal.robot.cover;

import foreguard.internal.robot.solid.Transform;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A binary hierarchy of spheres. Each node's bound contains all the leaves below it. */
public record SphereTree(Ball bound, List<SphereTree> children) {
  static SphereTree leaf(Ball ball) {
    return new SphereTree(ball, List.of());
  }

  /** Joins trees, which stay whole, by halving them along the axis that gives the least bounds. */
  static SphereTree join(List<SphereTree> trees) {
    if (trees.size() == 1) {
      return trees.get(0);
    }
    List<SphereTree> best = trees;
    double least = Double.POSITIVE_INFINITY;
    int half = trees.size() / 2;
    for (int axis : new int[] {0, 1, 2}) {
      List<SphereTree> sorted =
          trees.stream()
              .sorted(Comparator.comparingDouble(tree -> tree.bound.centre().get(axis)))
              .toList();
      double size =
          around(sorted.subList(0, half)).radius()
              + around(sorted.subList(half, sorted.size())).radius();
      if (size < least) {
        least = size;
        best = sorted;
      }
    }
    return new SphereTree(
        around(trees), List.of(join(best.subList(0, half)), join(best.subList(half, best.size()))));
  }

  private static Ball around(List<SphereTree> trees) {
    List<Ball> leaves = new ArrayList<>();
    trees.forEach(tree -> tree.addLeaves(leaves));
    return Ball.around(leaves);
  }

  public List<Ball> leaves() {
    List<Ball> leaves = new ArrayList<>();
    addLeaves(leaves);
    return leaves;
  }

  private void addLeaves(List<Ball> leaves) {
    if (children.isEmpty()) {
      leaves.add(bound);
    }
    children.forEach(child -> child.addLeaves(leaves));
  }

  /** Returns the least gap to another tree that is placed in this one's frame, or else the cap. */
  double gap(SphereTree other, Transform placement, double cap) {
    double gap = bound.gap(other.bound.moved(placement));
    if (gap >= cap || (children.isEmpty() && other.children.isEmpty())) {
      return Math.min(gap, cap);
    }
    boolean mine =
        other.children.isEmpty() || (!children.isEmpty() && bound.radius() > other.bound.radius());
    double least = cap;
    for (SphereTree child : mine ? children : other.children) {
      least = mine ? child.gap(other, placement, least) : gap(child, placement, least);
    }
    return least;
  }
}
