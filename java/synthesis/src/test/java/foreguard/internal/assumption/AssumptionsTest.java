package foreguard.internal.assumption;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import foreguard.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AssumptionsTest {
  @ParameterizedTest
  @ValueSource(strings = {"bicycle-20", "double-integrator", "unicycle-alpha", "gate"})
  void aSoundProblemGetsNoWarning(String name) {
    assertEquals(List.of(), warnings(name, Map.of()));
  }

  @Test
  void gammaIsHeldAgainstTheHorizon() {
    assertWarns("delta / horizon = 0.1", "forward-integrator", Map.of());
  }

  @Test
  void theLeastHStandsInForAMissingDelta() {
    assertWarns("least h in the terminal set", "forward-integrator", Map.of("delta", "null"));
  }

  @Test
  void aDeltaThatTheTerminalSetMissesIsNamed() {
    assertWarns("h is 9", "bicycle-20", Map.of("delta", "9.05"));
  }

  @Test
  void aSmallTerminalSetBeyondTheGridIsFound() {
    assertWarns("h is 1.1", "gate", Map.of("delta", "1.5"));
  }

  private static void assertWarns(String text, String name, Map<String, String> overrides) {
    List<String> warnings = warnings(name, overrides);
    assertTrue(warnings.size() == 1 && warnings.get(0).contains(text), warnings::toString);
  }

  private static List<String> warnings(String name, Map<String, String> overrides) {
    Path file = Path.of(System.getProperty("foreguard.root"), "examples", name + ".yaml");
    return Assumptions.warnings(Problem.load(file, overrides).definition());
  }
}
