package foreguard.internal.c;

import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.PlanTiming;
import java.util.List;

/** The sizes that the header states. The bytes are upper bounds, which .ci/c-tests holds true. */
public final class CSizes {
  private static final int OBSTACLES = 8;
  private static final int DELAY = 10;
  private static final int CODE_BYTES = 64_000;
  private static final int FALLBACK_CODE_BYTES = 24_000;
  private static final int TUBE_CODE_BYTES = 32_000;
  private static final int CODE_BYTES_A_LINE = 240;

  /** Rounding to whole periods leaves a knot more than 4/7 of its length. */
  private static final double SPARE = 1.75;

  private static final String NEEDS_TUBES =
      """
      #if !GUARD_TUBES
      #error "The table's problem declares uncertainty, which only tubes allow for. Compile without GUARD_TUBES=0."
      #endif
      """;

  private final CData data;
  private final long states;
  private final long inputs;
  private final long inputRows;
  private final long knots;
  private final long planKnots;
  private final long parts;
  private final long pathKnots;
  private final long constants;
  private final long delay;

  CSizes(CData data) {
    this.data = data;
    states = data.plant.stateCount();
    inputs = data.plant.inputs().size();
    inputRows = data.plant.inputConstraints().outputCount();
    knots = Math.max(4, (int) Math.ceil(SPARE * data.timing.horizon() / data.timing.knot()));
    planKnots = Math.max(knots, data.fallback.knots(SPARE));
    parts = data.fallback.parts();
    // A tube holds a plan of the fallback's, or else one of the table's that the fallback follows.
    pathKnots = 4 + Math.max(data.fallback.knotsInTube(SPARE), knots + data.fallback.knots(1));
    constants = data.uncertainty.constants().size();
    delay =
        Math.max(DELAY, PlanTiming.count(data.uncertainty.longestDelay(), data.timing.period()));
  }

  /** Returns the constants and the code, without the C library's functions. */
  public long flash() {
    double[][] cases = data.cases(1);
    return data.table.grid().size() * (data.floats ? Float.BYTES : Double.BYTES)
        + data.callees.bytes()
        + (long) Double.BYTES * cases.length * cases[0].length
        + CODE_BYTES
        + TUBE_CODE_BYTES
        + (data.fallback.isPlanned() ? FALLBACK_CODE_BYTES + 3L * Double.BYTES * parts : 0)
        + (long) CODE_BYTES_A_LINE * data.functions.lineCount();
  }

  /** Returns the size of one filter with the default limits: filter_state.h, struct by struct. */
  public long ram() {
    long rows = inputRows + Math.max(3L * OBSTACLES, 4 * parts + 1);
    long numbers =
        (16 + inputs * inputs + data.functions.memoLength())
            + OBSTACLES * (70 + parts + 4 * states + states / 8)
            + (2 + 2 * inputs * inputs + 18 * inputs)
            + (2 + 3 * states + 2 * rows + OBSTACLES)
            + (16 + 7 * inputs + 5 * rows + (rows + inputs) * (inputs + 2))
            + ((rows + 3 * inputs) * (inputs + 2) + 2 * inputs * inputs + 5 * inputs + 4)
            + (20 + 117 * states)
            + (10 + 4 * states + 3 * ((planKnots + 2) * (inputs + states + 1) + 7))
            + (18 + 18 * parts + 4 * states + 6 * inputs)
            + (4 + (4 * delay + 37) * (inputs + 1))
            + (16 + 14 * states + 2 * inputs)
            + (8 + states + 18 * (4 + 27 * states))
            + states * (2 * constants + 48 * (states + 2))
            + (16 + 4 * states)
            + (delay + pathKnots + 1) * (2 + 4 * states + 2 * inputs + inputs * states);
    return Double.BYTES * numbers;
  }

  /** Returns the stack of any call, with the C library's functions but not a shift's own. */
  public long stack() {
    return 4096
        + Double.BYTES
            * (64 + parts + 56 * states + 40 * inputs + 4 * inputs * inputs + 2 * inputRows)
        + Double.BYTES
            * (128
                + 4 * parts
                + states * (16 + 6 * states + 6 * inputs + 4 * constants)
                + 3L * (constants + data.cases(0)[0].length))
        + Double.BYTES * (data.functions.memoLength() + 8L * data.functions.longest());
  }

  /** Returns the generated part of the header. */
  String text(CNames names) {
    var text = new StringBuilder("// The positions in the arrays of states and of inputs.\n");
    positions(text, names.macroPrefix() + "STATE_", data.table.grid().names());
    positions(
        text,
        names.macroPrefix() + "INPUT_",
        data.plant.inputs().stream().map(InputBounds::name).toList());
    return text
        + names.rename(
            """

            #define GUARD_STATES %s
            #define GUARD_INPUTS %s

            // No call needs more stack than this, besides that of a shift's own function.
            #define GUARD_STACK_BYTES %s

            // The most obstacles at a time, and the longest delay in periods. Change them here, or alike for every file.
            #ifndef GUARD_MAX_OBSTACLES
            #define GUARD_MAX_OBSTACLES %s
            #endif
            #ifndef GUARD_MAX_DELAY
            #define GUARD_MAX_DELAY %s
            #endif

            // 0 leaves out the watcher and the tubes, which allow for a plant that is not the model.
            #ifndef GUARD_TUBES
            #define GUARD_TUBES 1
            #endif
            %s
            #define GUARD_HARD_ROWS %s
            #define GUARD_KNOTS %s
            #define GUARD_PLAN_KNOTS %s
            #define GUARD_PATH_KNOTS %s
            #define GUARD_CONSTANTS %s
            #define GUARD_PARTS %s
            #define GUARD_MEMO %s
            """
                .formatted(
                    states,
                    inputs,
                    stack(),
                    OBSTACLES,
                    delay,
                    data.uncertainty.isDeclared() ? NEEDS_TUBES : "",
                    inputRows,
                    knots,
                    planKnots,
                    pathKnots,
                    constants,
                    parts,
                    data.functions.memoLength()));
  }

  private static void positions(StringBuilder text, String prefix, List<String> names) {
    List<String> identifiers = CNames.identifiers(names);
    for (int i = 0; i < identifiers.size(); i++) {
      text.append("#define %s%s %s\n".formatted(prefix, identifiers.get(i), i));
    }
  }
}
