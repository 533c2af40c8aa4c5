package foreguard.internal.c;

import foreguard.runtime.internal.model.InputBounds;
import foreguard.runtime.internal.model.PlanTiming;

/** The sizes that the header states. The bytes are upper bounds, which .ci/c-tests holds true. */
public final class CSizes {
  private static final int DELAY = 10;
  private static final int CODE_BYTES = 40_000;
  private static final int FALLBACK_CODE_BYTES = 24_000;
  private static final int TUBE_CODE_BYTES = 32_000;
  private static final int CODE_BYTES_A_LINE = 240;

  /** Rounding to whole periods leaves a knot more than 4/7 of its length. */
  private static final double SPARE = 1.75;

  private static final String NEEDS_TUBES =
      """
      #if !GUARD_TUBES
      #error "The problem declares uncertainty, which only tubes allow for. Compile without GUARD_TUBES=0."
      #endif
      """;

  private final CSubject subject;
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

  CSizes(CSubject subject) {
    this.subject = subject;
    data = subject.data();
    states = data.plant.stateCount();
    inputs = data.plant.inputs().size();
    inputRows = data.plant.inputConstraints().outputCount();
    knots = subject.knots(SPARE);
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
    return subject.bytes().flash()
        + data.functions.callees.bytes()
        + (long) Double.BYTES * data.cases.length * data.cases[0].length
        + CODE_BYTES
        + TUBE_CODE_BYTES
        + (data.fallback.isPlanned() ? FALLBACK_CODE_BYTES + 3L * Double.BYTES * parts : 0)
        + (long) CODE_BYTES_A_LINE * data.functions.lineCount();
  }

  /** Returns the size of one filter with the default limits: its memory, struct by struct. */
  public long ram() {
    long obstacles = subject.obstacles();
    long rows = inputRows + Math.max(3 * obstacles, 4 * parts + 1);
    long numbers =
        (16 + inputs * inputs + data.functions.memoLength())
            + obstacles * (70 + parts + 4 * states + states / 8)
            + (2 + 2 * inputs * inputs + 18 * inputs)
            + (2 + 3 * states + 2 * rows + obstacles)
            + (16 + 7 * inputs + 5 * rows + (rows + inputs) * (inputs + 2))
            + ((rows + 3 * inputs) * (inputs + 2) + 2 * inputs * inputs + 5 * inputs + 4)
            + (20 + 117 * states)
            + (10 + 4 * states + 3 * ((planKnots + 2) * (inputs + states + 1) + 7))
            + (21 + 30 * parts + 4 * states + 6 * inputs)
            + (4 + (4 * delay + 37) * (inputs + 1))
            + (16 + 14 * states + 2 * inputs)
            + (8 + states + 18 * (4 + 27 * states))
            + states * (2 * constants + 48 * (states + 2))
            + (16 + 4 * states)
            + (1 + inputs + states * (1 + 2 * states + 2 * inputs))
            + (delay + pathKnots + 1) * (2 + 4 * states + 2 * inputs + inputs * states);
    return Double.BYTES * numbers + subject.bytes().ram();
  }

  /** Returns the stack of any call, with the C library's functions but not a shift's own. */
  public long stack() {
    return 4096
        + subject.bytes().stack()
        + Double.BYTES
            * (64 + parts + 56 * states + 40 * inputs + 4 * inputs * inputs + 2 * inputRows)
        + Double.BYTES
            * (128
                + 4 * parts
                + states * (17 + 7 * states + 7 * inputs + 4 * constants)
                + 3L * (constants + data.plant.disturbanceBounds().size()))
        + Double.BYTES * (data.functions.memoLength() + 8L * data.functions.longest());
  }

  /** Returns the generated part of the header. */
  String text(CNames names) {
    return "// The positions in the arrays, and the numbers by which calls know things.\n"
        + names.positions("INPUT", data.plant.inputs().stream().map(InputBounds::name).toList())
        + names.rename("#define GUARD_INPUTS %s\n\n".formatted(inputs))
        + subject.declarations(names)
        + names.rename(
            """

            // The longest delay, in periods.
            #ifndef GUARD_MAX_DELAY
            #define GUARD_MAX_DELAY %s
            #endif

            // 0 leaves out the watcher and the tubes, which allow for a plant that is not the model.
            #ifndef GUARD_TUBES
            #define GUARD_TUBES 1
            #endif
            %s
            // No call needs more stack than this, besides that of any function that it was given.
            #define GUARD_STACK_BYTES %s

            #define GUARD_NX %s
            #define GUARD_HARD_ROWS %s
            #define GUARD_KNOTS %s
            #define GUARD_PLAN_KNOTS %s
            #define GUARD_PATH_KNOTS %s
            #define GUARD_CONSTANTS %s
            #define GUARD_PARTS %s
            #define GUARD_MEMO %s
            """
                .formatted(
                    delay,
                    data.uncertainty.isDeclared() ? NEEDS_TUBES : "",
                    stack(),
                    states,
                    inputRows,
                    Math.max(4, knots),
                    planKnots,
                    pathKnots,
                    constants,
                    parts,
                    data.functions.memoLength()));
  }
}
