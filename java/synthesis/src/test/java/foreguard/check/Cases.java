package foreguard.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import foreguard.Problem;
import foreguard.Synthesis;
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
final class Cases {
  /** H = |p| - 2, and tau = 4 / sqrt(2) from the centre. */
  static final String DISC =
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
  static Survey survey(String text, String... settings) {
    Problem problem = problem(text, settings);
    return new Survey(problem.definition(), problem.model().grid(), 2);
  }

  static BarrierTable table(Survey survey) {
    return Synthesis.of(Problem.parse(ProblemWriter.text(survey.problem))).run().table();
  }

  static Report check(String text, String... settings) {
    return Check.of(problem(text, settings)).run();
  }

  /** Asserts a finding's verdict, and that it has advice unless it passes. */
  static Finding expect(Verdict verdict, String name, Report report) {
    Finding finding = report.finding(name);
    assertEquals(verdict, finding.verdict(), report::toString);
    assertEquals(verdict == Verdict.PASS, finding.advice().isEmpty());
    assertFalse(finding.summary().isEmpty());
    return finding;
  }
}
