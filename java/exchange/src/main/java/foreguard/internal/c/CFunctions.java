package foreguard.internal.c;

import foreguard.internal.c.Listing.Line;
import foreguard.runtime.internal.tape.Op;
import foreguard.runtime.internal.tape.Tape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/** Writes tapes as C functions. */
final class CFunctions {
  private static final Set<Op> WAVES = Set.of(Op.SIN, Op.COS, Op.TAN);
  private static final String FILTER = "const Filter* filter";
  private static final String ARRAYS = "const double* in, double* out";
  private static final String BOUNDS =
      "const double* low, const double* high, Interval* out, bool* doubtful";

  final Callees callees;

  private final int parameters;
  private final StringBuilder text = new StringBuilder();
  private int memoLength;
  private int lineCount;
  private int longest;

  private CFunctions(Callees callees, int parameters) {
    this.callees = callees;
    this.parameters = parameters;
  }

  static CFunctions ofTable() {
    return new CFunctions(new Callees(false), 0);
  }

  /** Returns functions that read so many parameters, and their maps, from the filter. */
  static CFunctions ofProblem(int parameters) {
    return new CFunctions(new Callees(true), parameters);
  }

  /** Returns a tape to stand in for one that a table lacks. */
  static Tape zeros(int inputs, int outputs) {
    int[] slots = new int[outputs];
    Arrays.fill(slots, inputs);
    return new Tape(inputs, new double[1], new int[0], slots, inputs + 1);
  }

  String text() {
    return text.toString();
  }

  /** Returns how many numbers the dynamics keep between calls. */
  int memoLength() {
    return memoLength;
  }

  int lineCount() {
    return lineCount;
  }

  /** Returns the most lines in one function. */
  int longest() {
    return longest;
  }

  /** Adds a function from an array to an array. */
  void function(String name, Tape tape) {
    function(name, tape, tape.inputCount(), callees.fixed(), ARRAYS);
  }

  /**
   * Adds one that takes the filter first. That has the parameters, which follow so many of the
   * tape's arguments. The array holds the others.
   */
  void function(String name, Tape tape, int before) {
    function(name, tape, before, callees, FILTER + ", " + ARRAYS);
  }

  private void function(String name, Tape tape, int before, Callees calls, String signature) {
    var listing = new Listing(tape);
    IntFunction<String> names = value -> name(listing, value, argument(value, before, "in"));
    Set<String> angles = new HashSet<>();
    open("void " + name, listing, signature);
    for (Line line : listing.lines) {
      if (WAVES.contains(line.op())) {
        String memo = "angle" + line.operands().get(0);
        text.append(angles.add(memo) ? "  double " + memo + "[3] = {UNDEFINED, 0, 0};\n" : "");
      }
      define("double", line, value(listing, line, calls, names, angle -> "angle" + angle));
    }
    close(listing, names);
  }

  /** Adds a function that bounds each of a tape's outputs over a box, and notes doubts. */
  void bounds(String name, Tape tape) {
    bounds(name, tape, tape.inputCount(), callees.fixed(), BOUNDS);
  }

  /** Adds one that takes the filter first, likewise. */
  void bounds(String name, Tape tape, int before) {
    bounds(name, tape, before, callees, FILTER + ", " + BOUNDS);
  }

  private void bounds(String name, Tape tape, int before, Callees calls, String signature) {
    var listing = new Listing(tape);
    IntFunction<String> names = value -> interval(listing, value, before);
    var bounds = new CBounds(listing, calls, names);
    open("void " + name, listing, signature);
    for (Line line : listing.lines) {
      define("Interval", line, bounds.interval(line));
      bounds.doubt(line).ifPresent(doubt -> text.append("  *doubtful |= " + doubt + ";\n"));
    }
    close(listing, names);
  }

  private String argument(int value, int before, String array) {
    return value >= before && value < before + parameters
        ? "filter->parameters[" + (value - before) + "]"
        : array + "[" + (value < before ? value : value - parameters) + "]";
  }

  private String interval(Listing listing, int value, int before) {
    String ends = argument(value, before, "low") + ", " + argument(value, before, "high");
    return listing.isConstant(value)
        ? "intervalAt(" + Literals.of(listing.constant(value)) + ")"
        : name(listing, value, "intervalOf(" + ends + ")");
  }

  /**
   * Adds the dynamics in two parts. The stages of a Runge-Kutta step share their input, so what
   * depends on no state goes in a memo, after the inputs and the disturbances themselves.
   *
   * @param isSmooth whether f is known to need no bounds
   */
  void dynamics(Tape tape, boolean isSmooth) {
    var listing = new Listing(tape);
    int states = tape.outputCount();
    Map<Integer, String> held = new HashMap<>();
    for (int input = states; input < listing.inputs; input++) {
      int before = listing.inputs - parameters;
      held.put(input, input < before ? "memo[" + reserve(1) + "]" : argument(input, before, ""));
    }
    IntFunction<String> names =
        value -> held.getOrDefault(value, name(listing, value, "in[" + value + "]"));
    Map<Integer, String> kept = new HashMap<>();
    IntFunction<String> angles =
        angle -> kept.computeIfAbsent(angle, unused -> "memo + " + reserve(3));
    var varies = new BitSet();
    varies.set(0, states);

    open("void evaluateHeld", listing, FILTER + ", double* memo");
    for (Line line : listing.lines) {
      varies.set(line.result(), line.operands().stream().anyMatch(varies::get));
      if (!varies.get(line.result())) {
        String place = "memo[" + reserve(1) + "]";
        text.append("  %s = %s;\n".formatted(place, value(listing, line, callees, names, angles)));
        held.put(line.result(), place);
      }
    }
    text.append("}\n");

    open("void evaluateRates", listing, FILTER + ", const double* in, double* memo, double* out");
    for (Line line : listing.lines) {
      if (varies.get(line.result())) {
        define("double", line, value(listing, line, callees, names, angles));
      }
    }
    close(listing, names);
    if (isSmooth) {
      roughness(new Listing(zeros(1, states)), List.of(), Map.of());
    } else {
      roughness(listing, listing.lines.stream().filter(l -> varies.get(l.result())).toList(), held);
    }
  }

  /** Adds the quick test that f is smooth on a box, and the bound of its roughness if it is not. */
  private void roughness(Listing listing, List<Line> lines, Map<Integer, String> held) {
    var bounds =
        new CBounds(
            listing,
            callees,
            v ->
                held.containsKey(v)
                    ? "intervalAt(" + held.get(v) + ")"
                    : interval(listing, v, listing.inputs));
    List<Line> bends = listing.bends();
    String box =
        FILTER + ", const double* low, const double* high, const double* memo, double pairs";
    open("bool isResolved", listing, box);
    List<Integer> operands = bends.stream().flatMap(line -> line.operands().stream()).toList();
    for (Line line : Listing.needed(lines, operands)) {
      define("Interval", line, bounds.interval(line));
      text.append("  (void)t%s;\n".formatted(line.result()));
    }
    bends.forEach(
        line -> text.append("  if (" + bounds.added(line) + " != 0) { return false; }\n"));
    text.append("  return true;\n}\n");

    open("void boundRoughness", listing, box + ", double* out");
    Map<Integer, String> rough = new HashMap<>();
    IntFunction<String> names = value -> rough.getOrDefault(value, "0.");
    for (Line line : bends.isEmpty() ? List.<Line>of() : lines) {
      define("Interval", line, bounds.interval(line));
      String own = bends.contains(line) ? " + " + bounds.added(line) : "";
      text.append(
          "  const double r%1$s = cappedBy(t%1$s, %2$s);\n  (void)r%1$s;\n"
              .formatted(line.result(), bounds.inherited(line, names) + own));
      rough.put(line.result(), "r" + line.result());
    }
    close(listing, names);
  }

  private int reserve(int numbers) {
    memoLength += numbers;
    return memoLength - numbers;
  }

  private void open(String function, Listing listing, String signature) {
    text.append("\nstatic inline %s(%s) {\n".formatted(function, signature));
    for (String parameter : signature.split(", ", -1)) {
      text.append("  (void)%s;\n".formatted(parameter.substring(parameter.lastIndexOf(' ') + 1)));
    }
    lineCount += listing.lines.size();
    longest = Math.max(longest, listing.lines.size());
  }

  private void define(String type, Line line, String expression) {
    text.append("  const %s t%s = %s;\n".formatted(type, line.result(), expression));
  }

  private void close(Listing listing, IntFunction<String> names) {
    for (int i = 0; i < listing.outputs.size(); i++) {
      text.append("  out[%s] = %s;\n".formatted(i, names.apply(listing.outputs.get(i))));
    }
    text.append("}\n");
  }

  private static String name(Listing listing, int value, String asInput) {
    if (listing.isConstant(value)) {
      return "(" + Literals.of(listing.constant(value)) + ")";
    }
    return value < listing.inputs ? asInput : "t" + value;
  }

  /** Sines and cosines of one angle share three numbers, which the last function names. */
  private static String value(
      Listing listing,
      Line line,
      Callees callees,
      IntFunction<String> names,
      IntFunction<String> angles) {
    String pattern =
        switch (line.op()) {
          case ADD -> "%s + %s";
          case SUB -> "%s - %s";
          case MUL -> "%s * %s";
          case DIV -> "%s / %s";
          case NEG -> "-%s";
          case MUL_ADD -> "%s * %s + %s";
          case MUL_SUB -> "%3$s - %1$s * %2$s";
          case ABS -> "fabs(%s)";
          case MIN -> "lesser(%s, %s)";
          case MAX -> "greater(%s, %s)";
          case SELECT -> "%s >= 0 ? %s : %s";
          case POW -> "power(%s, %s)";
          case ATAN2 -> "atan2(%s, %s)";
          case SIN, COS, TAN ->
              "remembered" + line.title() + "(%s, " + angles.apply(line.operands().get(0)) + ")";
          case TANH -> "fastTanh(%s)";
          case ATAN, ASIN, ACOS, EXP, SQRT, LOG ->
              line.op().name().toLowerCase(Locale.ROOT) + "(%s)";
          case CALL -> callees.call(listing.callee(line), "At");
          case SIN_COS -> throw new IllegalStateException("a listing has each by itself");
        };
    return pattern.formatted(line.operands().stream().map(names::apply).toArray());
  }
}
