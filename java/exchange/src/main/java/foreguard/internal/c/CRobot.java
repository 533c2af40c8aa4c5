package foreguard.internal.c;

import static foreguard.internal.c.Literals.define;

import foreguard.runtime.internal.fallback.Braking;
import foreguard.runtime.internal.model.ModelTapes;
import java.io.IOException;

/**
 * How a robot brakes, and the room that its barrier needs.
 *
 * @param parts the number of parts of h
 * @param pairs the number of links and pairs of links, in all of its gaps
 */
record CRobot(Braking braking, ModelTapes plant, int parts, int pairs) {
  /** These are as in memory/cbf.h. */
  private static final int PIECES = 4;

  private static final int CONTACTS = 4;

  Bytes bytes(long poses) {
    long joints = braking.joints();
    long states = plant.stateCount();
    long rows = 2 * joints + (PIECES + 1) * (parts + (long) CONTACTS * pairs);
    long kept =
        rows * (2 * joints + 3) + (2L * parts + CONTACTS) * (1 + pairs) + 2 * joints * joints;
    long tangents = (states + 2) * (parts + poses + 4) + (CONTACTS + 4) * (joints + 4);
    return new Bytes(0, Double.BYTES * kept, Double.BYTES * tangents);
  }

  String declarations(CNames names) {
    return names.rename("#define GUARD_PAIRS %s\n".formatted(pairs));
  }

  void write(Appendable out) throws IOException {
    out.append("enum { kFirstDriven = %s };\n".formatted(braking.firstDriven()));
    double[] decelerations = braking.decelerations().stream().mapToDouble(x -> x).toArray();
    double[] briskest = decelerations.length > 0 ? decelerations : plant.inputMax();
    define(out, "double kBriskest[NU]", Literals.list(briskest));
  }
}
