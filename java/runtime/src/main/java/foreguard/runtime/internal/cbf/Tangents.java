package foreguard.runtime.internal.cbf;

import static foreguard.runtime.internal.search.Vectors.absoluteDot;
import static foreguard.runtime.internal.search.Vectors.copy;

import foreguard.runtime.internal.arm.ArmProbe;
import foreguard.runtime.internal.constraint.ProbedConstraint;
import foreguard.runtime.internal.tape.Probes;
import java.util.Arrays;

/**
 * The tangent planes of a robot's h at a state. A part that is a formula has one. A part that grows
 * with a gap of the robot has one for each contact, since the least of many gaps is not smooth.
 * Planes come in <em>groups</em>: a part, or one pair of links of a part.
 */
final class Tangents implements ArmProbe.Contacts {
  /** The step of a difference quotient, as a share of a range, or in metres for a gap. */
  private static final double DIFFERENCE = 1e-6;

  /** Takes planes. */
  interface Sink {
    /** Takes a value with its slopes by the states, and the level that it should stay above. */
    void take(int group, double value, double[] slopes, double level);
  }

  private final ProbedConstraint h;
  private final Probes gaps;
  private final Sink sink;
  private final double[] scales;
  private final double[] errors;
  private final double standOff;

  /** The first group of each gap within a part, and the number of them all. */
  private final int[] firstGroups;

  /** The states, the parameters, and the gaps as they were at the step's state. */
  private final double[] arguments;

  private final double[] pose;
  private final double[] parts;
  private final double[] moved;
  private final boolean[] hasContacts;

  /** The slopes of the parts by the states, of the poses by the states, and of one plane. */
  private final double[][] partSlopes;

  private final double[][] poseSlopes;
  private final double[] slopes;

  /** The part and the gap whose contacts are being reported, and the one's slope by the other. */
  private int part, gap;

  private double byGap;

  /** Prepares to follow the errors that the states may have, which can change. */
  Tangents(ProbedConstraint h, double[] scales, double[] errors, double standOff, Sink sink) {
    this.h = h;
    this.scales = scales;
    this.errors = errors;
    this.standOff = standOff;
    this.sink = sink;
    gaps = h.gaps();
    firstGroups = new int[gaps.count() + 1];
    firstGroups[0] = 1;
    for (int k = 0; k < gaps.count(); k++) {
      firstGroups[k + 1] = firstGroups[k] + (gaps.get(k) instanceof ArmProbe arm ? arm.pairs() : 0);
    }
    arguments = h.arguments(new double[scales.length]).clone();
    pose = gaps.poses(arguments).clone();
    parts = new double[h.parts()];
    moved = new double[parts.length];
    hasContacts = new boolean[parts.length];
    partSlopes = new double[parts.length][scales.length];
    poseSlopes = new double[scales.length][pose.length];
    slopes = new double[scales.length];
  }

  int groups() {
    return parts.length * firstGroups[gaps.count()];
  }

  /** Returns the most planes at one state. Each gap has contacts in one part at most. */
  int most() {
    int most = parts.length;
    for (int k = 0; k < gaps.count(); k++) {
      most += gaps.get(k) instanceof ArmProbe arm ? arm.mostContacts() : 0;
    }
    return most;
  }

  /** Starts a step, which may or may not follow on from the last. */
  void begin(double[] state, boolean continues) {
    copy(h.arguments(state), arguments);
    for (int k = 0; k < gaps.count() && !continues; k++) {
      if (gaps.get(k) instanceof ArmProbe arm) {
        arm.forget();
      }
    }
  }

  /** Gives the sink the planes at a state, but for contacts beyond what the joints might move. */
  void visit(double[] state, double[] moves) {
    System.arraycopy(state, 0, arguments, 0, state.length);
    differentiate();
    Arrays.fill(hasContacts, false);
    for (gap = 0; gap < gaps.count(); gap++) {
      if (gaps.get(gap) instanceof ArmProbe arm && choosePart()) {
        hasContacts[part] = true;
        double level = arguments[gaps.argument(gap)] + (level() - parts[part]) / byGap;
        arm.report(pose, gaps.first(gap), level, moves, errors, this);
      }
    }
    for (int i = 0; i < parts.length; i++) {
      if (!hasContacts[i]) {
        double level = standOff + absoluteDot(partSlopes[i], errors);
        sink.take(i * firstGroups[gaps.count()], parts[i], partSlopes[i], level);
      }
    }
  }

  private void differentiate() {
    copy(evaluate(parts), pose);
    for (int i = 0; i < scales.length; i++) {
      double own = arguments[i];
      double step = DIFFERENCE * scales[i];
      arguments[i] = own + step;
      double[] movedPose = evaluate(moved);
      arguments[i] = own;
      for (int k = 0; k < pose.length; k++) {
        poseSlopes[i][k] = (movedPose[k] - pose[k]) / step;
      }
      for (int k = 0; k < parts.length; k++) {
        partSlopes[k][i] = (moved[k] - parts[k]) / step;
      }
    }
    evaluate(parts);
  }

  /** Measures all gaps but the robot's, writes the parts, and returns the poses. */
  private double[] evaluate(double[] values) {
    double[] poses = gaps.poses(arguments);
    for (int k = 0; k < gaps.count(); k++) {
      if (!(gaps.get(k) instanceof ArmProbe)) {
        arguments[gaps.argument(k)] = gaps.get(k).at(poses, gaps.first(k));
      }
    }
    h.formulas(arguments, values);
    return poses;
  }

  /** Finds the part that the present gap would bring to 0 first, and returns whether any. */
  private boolean choosePart() {
    int at = gaps.argument(gap);
    double own = arguments[at];
    arguments[at] = own + DIFFERENCE;
    h.formulas(arguments, moved);
    arguments[at] = own;
    part = -1;
    for (int i = 0; i < parts.length; i++) {
      double slope = (moved[i] - parts[i]) / DIFFERENCE;
      if (slope > 0 && (part < 0 || parts[i] / slope < parts[part] / byGap)) {
        part = i;
        byGap = slope;
      }
    }
    return part >= 0;
  }

  /** The stand-off is a distance, whatever the part's unit, but is never less in that unit. */
  private double level() {
    return standOff * Math.max(1, byGap) + absoluteDot(partSlopes[part], errors);
  }

  @Override
  public void touch(int pair, double value, double room, double doubt, double[] byPose) {
    for (int i = 0; i < slopes.length; i++) {
      double sum = 0;
      for (int k = 0; k < byPose.length; k++) {
        sum += byPose[k] * poseSlopes[i][gaps.first(gap) + k];
      }
      slopes[i] = partSlopes[part][i] + byGap * sum;
    }
    // Links that are close by design keep half of the room that they have.
    double own = arguments[gaps.argument(gap)];
    double level = Math.min(level(), (parts[part] + byGap * (room - own)) / 2) + byGap * doubt;
    sink.take(
        part * firstGroups[gaps.count()] + firstGroups[gap] + pair,
        parts[part] + byGap * (value - own),
        slopes,
        level);
  }
}
