package foreguard.spark.internal;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import foreguard.runtime.InvalidInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkVersionsTest {
  @ParameterizedTest
  @CsvSource({"3.5.7, 17", "2.4.8, 17", "4.0.1, 25", "4.1.0-preview1, 23"})
  void refusesAndNamesWhatIsSupported(String spark, int java) {
    assertThatThrownBy(() -> SparkVersions.require(spark, java))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(
            "Spark " + spark + " on Java " + java, "4.1 on Java 17 or 21", "17, 21 or 25");
  }

  @ParameterizedTest
  @CsvSource({"4.0.0, 17", "4.1.1, 21", "4.2.0, 25", "4.10.0, 25", "'', 25"})
  void acceptsASupportedOrUnknownRelease(String spark, int java) {
    assertThatCode(() -> SparkVersions.require(spark, java)).doesNotThrowAnyException();
  }
}
