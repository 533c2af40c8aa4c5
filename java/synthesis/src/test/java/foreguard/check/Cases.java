package foreguard.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import foreguard.Problem;
import foreguard.Synthesis;
import foreguard.internal.diagnosis.CheckContext;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.diagnosis.SampleGrid;
import foreguard.internal.problemfile.ProblemWriter;
import foreguard.runtime.BarrierTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Small sound problems with known answers, in which the tests plant faults. */
public final class Cases {
  /** H = |p| - 2, and tau = 4 / sqrt(2) from the centre. */
  public static final String DISC =
      """
      name: disc
      states:
        x: {min: -5, max: 5, points: 21}
        y: {min: -5, max: 5, points: 21}
      inputs:
        vx: {min: -1, max: 1}
        vy: {min: -1, max: 1}
      dynamics: {x: vx, y: vy}
      constraint: hypot(x, y) - 2
      terminal: {set: ["hypot(x, y) >= 4"], reach: end}
      horizon: 5
      steps: 10
      gamma: 0.3
      delta: 2
      """;

  /** H = p - max(gamma - v, 0)^2 / 2, whose minimum falls at t = gamma - v. */
  static final String CART =
      """
      name: cart
      states:
        p: {min: -1, max: 6, points: 29}
        v: {min: -2, max: 2, points: 21}
      inputs:
        a: {min: -1, max: 1}
      dynamics: {p: v, v: a}
      constraint: p
      terminal: {set: [p >= 3, v >= 0], reach: end}
      horizon: 7
      steps: 21
      gamma: 0.4
      delta: 3
      """;

  private Cases() {}

  /** Reads a problem with overrides of the form {@code key=value}. */
  static Problem problem(String text, String... settings) {
    Map<String, String> overrides = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      overrides.put(parts[0], parts[1]);
    }
    return Problem.parse(text, overrides);
  }

  static String example(String name) {
    try {
      return Files.readString(
          Path.of(System.getProperty("foreguard.root"), "examples", name + ".yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a problem file that once misled the checks. */
  static String file(String name) {
    try (var in = Cases.class.getResourceAsStream(name + ".yaml")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns what one line of the report needs, so that a test pays for no other. */
  static CheckContext context(String text, String... settings) {
    Problem problem = problem(text, settings);
    return new CheckContext(problem.definition(), SampleGrid.of(problem.definition().model()));
  }

  static BarrierTable table(CheckContext context) {
    return Synthesis.of(Problem.parse(ProblemWriter.text(context.problem))).run().table();
  }

  static Report check(String text, String... settings) {
    return Check.of(problem(text, settings)).run();
  }

  static Finding complete(FindingBuilder found) {
    return Report.complete(found);
  }

  static Finding expect(Verdict verdict, String name, Report report) {
    return expect(verdict, report.finding(name));
  }

  static Finding expect(Verdict verdict, FindingBuilder found) {
    return expect(verdict, complete(found));
  }

  /** Asserts a finding's verdict, and that it has advice unless it passes. */
  private static Finding expect(Verdict verdict, Finding finding) {
    assertEquals(verdict, finding.verdict(), finding::toString);
    assertEquals(verdict == Verdict.PASS, finding.advice().isEmpty());
    assertFalse(finding.summary().isEmpty());
    return finding;
  }
}
