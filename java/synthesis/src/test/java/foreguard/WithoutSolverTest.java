package foreguard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.check.Verification;
import foreguard.runtime.FilterStatus;
import foreguard.runtime.InvalidInputException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.Load;

/** A cart before a wall, whose fallback stops it v / 2 further on. */
class WithoutSolverTest {
  private static final double PERIOD = 0.05;
  private static final String CART =
      """
      parameters: {wall: 5}
      states: {x: {min: -5, max: 5}, v: {min: -2, max: 2}}
      inputs: {u: {min: -4, max: 4}}
      dynamics: {x: v, v: u}
      constraint: wall - x
      fallback: {u: -2*v}
      terminal: none
      """;

  private final double[] input = new double[1];
  private final double[] push = {1};

  private static OnlineFilter.Builder cart(Map<String, String> overrides) {
    return OnlineFilter.builder(Problem.parse(CART, overrides)).period(PERIOD);
  }

  /** Pushes at the wall, and gives the furthest x, or NaN after a status that is not safe. */
  public static final class Drive implements DoubleSupplier {
    @Override
    public double getAsDouble() {
      var given = Map.of("terminal", "null", "uncertainty", "{noise: {x: 0.01}}");
      double[] state = {0, 0};
      double[] input = {0};
      double furthest = 0;
      try (var filter =
          OnlineFilter.builder(Problem.parse(CART, given)).period(PERIOD).solver(false).build()) {
        for (int k = 0; k < 160; k++) {
          boolean safe = filter.step(k * PERIOD, state, new double[] {1}, input).isSafe();
          state[0] += PERIOD * state[1] + PERIOD * PERIOD * input[0] / 2;
          state[1] += PERIOD * input[0];
          furthest = Math.max(furthest, safe && filter.value() >= 0 ? state[0] : Double.NaN);
        }
      }
      return furthest;
    }
  }

  @Test
  void itGuardsWhereNeitherJavaCppNorTheLibraryCanBeLoaded() throws Exception {
    URL[] path =
        Stream.of(Drive.class, OnlineFilter.class, FilterStatus.class, Load.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (var loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> loader.loadClass("org.bytedeco.javacpp.Pointer"))
          .isInstanceOf(ClassNotFoundException.class);
      Object drive = loader.loadClass(Drive.class.getName()).getConstructor().newInstance();
      assertThat(((DoubleSupplier) drive).getAsDouble()).isBetween(4.7, 5.0);
    }
  }

  @Test
  void theValueIsTheLeastClearanceUnderTheFallback() {
    try (var filter = cart(Map.of("horizon", "5", "steps", "100", "gamma", "0")).build()) {
      double[] gradient = new double[2];
      assertThat(filter.value()).isNaN();
      filter.step(0, new double[] {1, 1}, push, input);
      filter.gradient(gradient);
      // An input that is held for a period stops the cart v PERIOD / 2 sooner.
      assertThat(filter.value()).isBetween(3.51, 3.525);
      assertThat(gradient).containsExactly(new double[] {-1, -0.475}, within(1e-3));

      filter.set("wall", 1.5).reset();
      assertThat(filter.step(0, new double[] {1, 2}, push, input).isSafe()).isFalse();
      assertThat(filter.value()).isCloseTo(-0.45, within(0.01));
      assertThat(input[0]).isEqualTo(-4);
    }
  }

  @Test
  void aTerminalSetThatIsNoRefugeCertifiesNothing() {
    var wrong =
        Map.of("terminal", "{set: [x <= 4.9]}", "horizon", "5", "steps", "20", "gamma", "0.01");
    try (var filter = cart(wrong).solver(false).build()) {
      assertThat(filter.step(0, new double[] {4.6, 2}, push, input).isSafe()).isFalse();
    }
  }

  /** So wide a range makes the current a creep. In a minute it takes the cart to the wall. */
  @ParameterizedTest
  @CsvSource({"0.01, 0, false", "0.01, 0.2, false", "-0.01, 0, true", "0, 0.2, true"})
  void restIsNoRefugeFromACreep(double current, double speed, boolean isSafe) {
    var creeping = Map.of("states.x.min", "-5000", "dynamics.x", "v + " + current, "horizon", "4");
    try (var filter = cart(creeping).build()) {
      assertThat(filter.step(0, new double[] {4.4, speed}, new double[1], input).isSafe())
          .isEqualTo(isSafe);
    }
  }

  @Test
  void aProblemRunsThoughNoTerminalSetCanBeDerived() {
    // No state within the ranges is allowed, but the cart works beyond them.
    var outside = Map.of("constraint", "min(x - 600, 610 - x)");
    assertThatThrownBy(() -> Problem.parse(CART.replace("terminal: none", ""), outside))
        .hasMessageContaining("terminal: none");
    try (var filter = cart(outside).build()) {
      assertThat(filter.step(0, new double[] {605, 0}, push, input))
          .isEqualTo(FilterStatus.UNCHANGED);
      assertThat(filter.step(9, new double[] {600.2, -2}, push, input).isSafe()).isFalse();
    }
  }

  @Test
  void aBuilderLeavesOutTheTerminalSetAsAFileDoes() {
    var model = Model.builder();
    Expr x = model.state("x", -5, 5);
    Expr v = model.state("v", -2, 2);
    Expr u = model.input("u", -4, 4);
    Problem problem =
        Problem.of(model.rate(x, v).rate(v, u).build())
            .constraint(x.minus(600))
            .fallback(u, v.times(-2))
            .noTerminalSet()
            .build();
    try (var filter = OnlineFilter.builder(Problem.parse(problem.text())).period(PERIOD).build()) {
      assertThat(filter.step(0, new double[] {605, 0}, push, input))
          .isEqualTo(FilterStatus.UNCHANGED);
      assertThat(filter.step(9, new double[] {600.2, -2}, push, input).isSafe()).isFalse();
    }
  }

  @Test
  void whatIsMissingIsNamedWithItsFix() {
    assertThatThrownBy(() -> cart(Map.of()).solver(true).build())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("the solver needs a terminal set");
    var runaway =
        Map.of(
            "fallback", "null", "dynamics.v", "5 + u", "horizon", "2", "steps", "10", "gamma", "0");
    assertThatThrownBy(() -> cart(runaway).build())
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("fallback: {u: FORMULA}");
  }

  @Test
  void randomLoopsHoldOnTheTextThatWasDerived() {
    Problem derived = Problem.parse(Problem.parse(CART, Map.of("fallback", "null")).text());
    assertThat(derived.text()).contains("fallback:");
    assertThat(Verification.of(derived).runs(4).period(0.1).tolerances(false).run().holds())
        .isTrue();
  }
}
