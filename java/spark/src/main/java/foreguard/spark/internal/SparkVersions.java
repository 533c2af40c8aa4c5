package foreguard.spark.internal;

import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Refuses a Spark that cannot work, before any of its classes fails with an obscure error. */
public final class SparkVersions {
  private SparkVersions() {}

  /** Checks the Spark on the class path, and that it can start on this JVM. */
  public static void requireStartable() {
    var build = new Properties();
    try (InputStream in =
        SparkVersions.class.getClassLoader().getResourceAsStream("spark-version-info.properties")) {
      if (in != null) {
        build.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read Spark's jars: " + e.getMessage(), e);
    }
    require(build.getProperty("version", ""), Runtime.version().feature());
  }

  /** Before 4.2, Spark's Hadoop calls {@code Subject.getSubject}, which throws from Java 23. */
  static void require(String spark, int java) {
    if (spark.matches("[0-3]\\..*") || (java >= 23 && spark.matches("4\\.[01]\\..*"))) {
      throw new InvalidInputException(
          ("this is Spark %s on Java %s. Foreguard supports Spark 4.0 and 4.1 on Java 17 or 21, and"
                  + " Spark 4.2 or later on Java 17, 21 or 25. Choose them with SPARK_HOME and"
                  + " JAVA_HOME.")
              .formatted(spark, java));
    }
  }
}
