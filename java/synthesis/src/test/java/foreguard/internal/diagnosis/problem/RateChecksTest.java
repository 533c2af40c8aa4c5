package foreguard.internal.diagnosis.problem;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RateChecksTest {
  @Test
  void aFallIsReportedOnlyIfTheSolvesCanResolveIt() {
    assertThat(RateChecks.ascentText(32, -0.0218, 0.01, 0.05))
        .contains("resolve")
        .doesNotContain("0.0218");
    assertThat(RateChecks.ascentText(32, -0.0218, 0.01, 0.02)).contains("a rate of -0.0218");
  }
}
