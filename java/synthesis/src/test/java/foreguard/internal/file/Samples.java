package foreguard.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

/** A small problem file for the reader's tests to vary. They refer to its line numbers. */
final class Samples {
  static final String CART =
      """
      name: cart
      constants: {r: 0.001, top: 2}
      states:
        y: {min: -pi, max: pi, points: 5, periodic: true}
        on: {min: -top, max: top, points: 3}
      inputs:
        u: {min: -1, max: 1}
      let:
        gap: y - r
      dynamics:
        y: on
        on: u - on^2
      constraint: gap
      terminal:
        set:
          - hypot(y, on) >= 1
        reach: end
      horizon: 4
      steps: 8
      gamma: 0.5
      """;

  private Samples() {}

  static String cartWith(String old, String replacement) {
    assertThat(CART).contains(old);
    return CART.replace(old, replacement);
  }
}
