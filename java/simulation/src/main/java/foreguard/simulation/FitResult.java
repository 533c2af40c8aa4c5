package foreguard.simulation;

import foreguard.Problem;
import foreguard.internal.disk.InputFiles;
import foreguard.internal.disk.OutputFile;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.ProblemFile;
import foreguard.internal.fit.Findings;
import foreguard.internal.fit.FittedFile;
import foreguard.internal.fit.Identification;
import foreguard.internal.output.Numbers;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a {@link Fit} found. It is immutable, and prints as on the command line. */
public final class FitResult {
  /**
   * A fitted number.
   *
   * @param value the likeliest
   * @param min a lower bound of the true one
   * @param max an upper bound
   */
  public record Bounded(double value, double min, double max) {}

  private final Problem stated;
  private final Identification fit;
  private final Findings found;
  private final FittedFile file;
  private final List<Path> inputs;

  FitResult(Problem stated, Identification fit, List<Path> logs) {
    this.stated = stated;
    this.fit = fit;
    found = fit.findings;
    file = new FittedFile(stated, fit);
    inputs =
        Stream.concat(
                logs.stream(),
                stated.definition().file().map(ProblemFile::source).map(Path::of).stream())
            .toList();
  }

  /** Returns the problem that was given. */
  public Problem statedProblem() {
    return stated;
  }

  /**
   * Returns the problem with the fitted constants and their {@code uncertainty}.
   *
   * @throws InvalidInputException if those break it, as they do an equilibrium given in numbers
   */
  public Problem problem() {
    return file.problem();
  }

  /** Writes that problem's file, with the comments and layout of the given one. */
  public void save(Path output) throws IOException {
    InputFiles.requireUnread(output, inputs);
    String text = file.textAt(output);
    OutputFile.writeText(output, out -> out.write(text));
  }

  /** Returns whether the model's motions follow the log about as closely as its noise allows. */
  public boolean explainsLog() {
    return found.unexplained.isEmpty();
  }

  /** Returns the fitted constants, by name. */
  public Map<String, Bounded> constants() {
    Map<String, Bounded> constants = new LinkedHashMap<>();
    found.constants.forEach(
        (name, c) -> constants.put(name, new Bounded(c.value(), c.min(), c.max())));
    return Collections.unmodifiableMap(constants);
  }

  /**
   * Returns why each other constant was held, by name. Those that f does not use may be left out.
   */
  public Map<String, String> held() {
    return Collections.unmodifiableMap(fit.held);
  }

  /** Returns the time until an input acts. */
  public Bounded delay() {
    return new Bounded(found.delay.value(), found.delay.min(), found.delay.max());
  }

  /** Returns a bound on the error of each state's measurement, by name. */
  public Map<String, Double> noise() {
    return Collections.unmodifiableMap(found.noise);
  }

  /** Returns the groups of constants that the log cannot tell apart. */
  public List<List<String>> indistinguishable() {
    return Stream.concat(fit.redundant.stream(), found.confounded.stream())
        .map(List::copyOf)
        .toList();
  }

  /** Returns what a reader of the numbers should know, in sentences. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!explainsLog()) {
      notes.add(
          "The model cannot explain the log: %s %s from it by more than a sensor would, so do not trust these numbers. Check the columns' names and units, and look in the picture for what the dynamics lack."
              .formatted(
                  listed(found.unexplained), found.unexplained.size() == 1 ? "strays" : "stray"));
      return List.copyOf(notes);
    }
    for (List<String> group : fit.redundant) {
      notes.add(
          "The log cannot tell %s apart, and no log could. Any error in %s went into the others, which gives the same motion."
              .formatted(listed(group), group.get(group.size() - 1)));
    }
    for (List<String> group : found.confounded) {
      notes.add(
          "The log cannot tell %s apart, so their bounds are wide. Hold those that you know, or log a livelier motion."
              .formatted(listed(group)));
    }
    notes.addAll(found.remarks);
    return List.copyOf(notes);
  }

  /** Returns the time of each row, from 0. */
  public double[] times() {
    return fit.log.times.clone();
  }

  /** Returns the logged states, by state and row; NaN for an empty cell. */
  public double[][] measurements() {
    return IntStream.range(0, stated.model().stateNames().size())
        .mapToObj(
            i ->
                IntStream.range(0, fit.log.size())
                    .mapToDouble(row -> fit.log.given[row][i] ? fit.log.values[row][i] : Double.NaN)
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * Returns those less the fitted model's nearest motion, which starts anew every half horizon. It
   * is NaN at each start.
   */
  public double[][] errors() {
    return Arrays.stream(fit.errors()).map(double[]::clone).toArray(double[][]::new);
  }

  /** Returns the same for the stated constants, with no delay. */
  public double[][] statedErrors() {
    return fit.statedErrors();
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s: the model %s the log (%s rows, %s s)"
            .formatted(
                stated.name(),
                explainsLog() ? "explains" : "DOES NOT explain",
                fit.log.size(),
                Numbers.brief(fit.log.duration())));
    int width =
        Stream.concat(Stream.of("delay"), stated.constants().keySet().stream())
            .mapToInt(String::length)
            .max()
            .orElseThrow();
    String row = "  %-" + width + "s  %s";
    constants()
        .forEach((name, c) -> lines.add(row.formatted(name, text(c) + ", was " + valueOf(name))));
    held()
        .forEach(
            (name, reason) -> lines.add(row.formatted(name, valueOf(name) + ", held: " + reason)));
    lines.add(row.formatted("delay", text(delay())));
    List<String> noise = new ArrayList<>();
    noise().forEach((name, bound) -> noise.add(name + " " + Numbers.brief(bound)));
    lines.add(row.formatted("noise", String.join(", ", noise)));
    lines.addAll(notes());
    return String.join("\n", lines);
  }

  private String valueOf(String constant) {
    return Numbers.brief(stated.constants().getOrDefault(constant, Double.NaN));
  }

  private static String text(Bounded number) {
    return "%s (%s to %s)"
        .formatted(
            Printer.number(number.value), Printer.number(number.min), Printer.number(number.max));
  }

  private static String listed(List<String> names) {
    int last = names.size() - 1;
    return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
  }
}
