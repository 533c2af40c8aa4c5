package foreguard.internal.c;

import foreguard.internal.expr.ArmGap;
import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.MapGap;
import foreguard.internal.expr.Point;
import foreguard.runtime.InvalidInputException;
import foreguard.runtime.internal.measured.Proximity;
import foreguard.runtime.internal.proximity.Body;
import java.io.IOException;
import java.util.List;

/**
 * The C that measures one {@link Proximity}. Its part defines {@code double nameAt(..., const
 * double* pose)} and {@code Interval nameInterval(..., const Interval* pose)}.
 *
 * @param part the file under native/filter
 * @param data definitions of constants, in which each # stands for the gap's number
 * @param arguments those before the pose, likewise. They may use {@code filter}, and {@code
 *     enough}, which may be given for any greater gap
 * @param bytes the flash of its code and data, and its stack
 */
record CGap(int arity, String part, String name, String data, String arguments, Bytes bytes) {
  private static final int CODE_BYTES = 24_000;
  private static final int STACK_BYTES = 2_000;

  /** Returns the C of each kind, and notes the maps that it measures to. */
  static CGap of(Proximity proximity, Callees callees, CClouds clouds) {
    if (proximity instanceof CloudGap gap) {
      int cloud = clouds.numberOf(gap.cloud().name());
      return ofBody(gap, "cloud", gap.body(), "", "filter, " + cloud + ", %s");
    }
    if (proximity instanceof MapGap gap) {
      Point core = gap.core();
      String numbers = Literals.list(core.x(), core.y(), -gap.body().distance(core.x(), core.y()));
      return ofBody(
          gap,
          "map",
          gap.body(),
          "static const Core kCore# = " + numbers + ";\n",
          "&filter->maps[" + callees.withWalls(gap.map()) + "], %s, &kCore#");
    }
    if (proximity instanceof ArmGap gap) {
      // Its data and its memory are those of CLinks, which all of a robot's gaps share.
      String arguments = "filter, &kProbes[#], enough";
      return new CGap(gap.arity(), "arm/arm_probe.h", "armGap", "", arguments, new Bytes(0, 0, 0));
    }
    throw new InvalidInputException(
        "the constraint has a kind of gap that C cannot measure; run the problem in Java or Python");
  }

  /** A constant may hold no pointer, which would make it data that a loader must change. */
  private static CGap ofBody(Proximity gap, String kind, Body body, String data, String arguments) {
    String own =
        """
        static const double kCorners#[] = %s;
        static inline Body body#(void) {
          const Body body = {%s, %s, %s, kCorners#};
          return body;
        }
        """
            .formatted(
                Literals.list(body.corners),
                Literals.joined(body.a, body.b, body.c, body.radius, body.arm),
                Math.max(0, body.corners.length - 2),
                body.isInSpace());
    return new CGap(
        gap.arity(),
        "proximity/" + kind + "_probe.h",
        kind + "Gap",
        own + data,
        arguments.formatted("body#()"),
        new Bytes(CODE_BYTES + (long) Double.BYTES * body.corners.length, 0, STACK_BYTES));
  }

  /** Writes gaps.h, which follows the gaps' parts. */
  static void write(List<CGap> gaps, Appendable out) throws IOException {
    for (int k = 0; k < gaps.size(); k++) {
      out.append(gaps.get(k).data.replace("#", "" + k));
    }
    write(gaps, "evaluateGaps", "double", "At", out);
    write(gaps, "boundGaps", "Interval", "Interval", out);
  }

  private static void write(
      List<CGap> gaps, String function, String type, String kind, Appendable out)
      throws IOException {
    out.append(
        "\nstatic inline void %s(const Filter* filter, const %s* poses, double enough, %s* out) {\n"
            .formatted(function, type, type));
    out.append("  (void)filter, (void)poses, (void)enough, (void)out;\n");
    for (int k = 0, first = 0; k < gaps.size(); first += gaps.get(k++).arity) {
      CGap gap = gaps.get(k);
      out.append(
          "  out[%s] = %s%s(%s, poses + %s);\n"
              .formatted(k, gap.name, kind, gap.arguments.replace("#", "" + k), first));
    }
    out.append("}\n");
  }
}
