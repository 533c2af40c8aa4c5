package foreguard.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantitiesTest {
  @ParameterizedTest
  @ValueSource(longs = {0, 49, 50, 999, 1000, 59_949, 100_000, 1_234_567, -100, -123_456})
  void numbersAreWrittenAsJavaFormatsThem(long number) {
    assertThat(Quantities.count(number)).isEqualTo(String.format(Locale.ROOT, "%,d", number));
    long millis = Math.floorMod(number, 60_000);
    assertThat(Quantities.duration(Duration.ofMillis(millis)))
        .isEqualTo(String.format(Locale.ROOT, "%.1f s", millis / 1e3));
  }
}
