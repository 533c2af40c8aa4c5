package foreguard.spark.internal;

import foreguard.execution.ClusterException;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts the Spark context for a user who brings only the name of a master. */
public final class Contexts {
  private static final String STANDALONE = "spark://";
  private static final String LOOPBACK = "127.0.0.1";
  private static final int CONNECT_MILLIS = 5000;
  private static final String LOG_PROPERTY = "log4j2.configurationFile";

  private static final Pattern MASTER =
      Pattern.compile("local(\\[([1-9]\\d*|\\*)(\\s*,\\s*\\d+)?])?|yarn|(spark|k8s)://.+");
  private static final Pattern ON_THIS_MACHINE =
      Pattern.compile("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+");

  private Contexts() {}

  /** Returns a running context. */
  public static JavaSparkContext start(String master) {
    if (!MASTER.matcher(master).matches()) {
      throw new InvalidInputException(
          "'%s' is not a Spark master; give one such as local[2] or spark://HOST:7077"
              .formatted(master));
    }
    if (master.startsWith(STANDALONE)) {
      requireAnswer(master);
    }
    quietenLog();
    try {
      return new JavaSparkContext(configuration(master));
    } catch (Exception e) {
      // Scala throws checked exceptions that it does not declare.
      throw new ClusterException(
          "Spark could not start on %s (%s); check the master and the spark.* properties"
              .formatted(master, TaskStream.summary(e)),
          e);
    }
  }

  private static SparkConf configuration(String master) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "foreguard")
            .setIfMissing("spark.ui.enabled", "false")
            // Spark's distribution has an older release of the YAML library.
            .setIfMissing("spark.executor.userClassPathFirst", "true");
    if (ON_THIS_MACHINE.matcher(master).matches()) {
      conf.setIfMissing("spark.driver.host", LOOPBACK);
    }
    return conf;
  }

  /** Spark itself would try for a minute, and then fail without naming the cause. */
  private static void requireAnswer(String master) {
    String[] addresses = master.substring(STANDALONE.length()).split(",", -1);
    if (Arrays.stream(addresses).noneMatch(Contexts::answers)) {
      throw new InvalidInputException(
          "no Spark master answers at %s; check the host and port, and that it is running"
              .formatted(master));
    }
  }

  private static boolean answers(String address) {
    try (var socket = new Socket()) {
      URI uri = URI.create(STANDALONE + address);
      socket.connect(new InetSocketAddress(uri.getHost(), uri.getPort()), CONNECT_MILLIS);
      return true;
    } catch (IOException | IllegalArgumentException noAnswer) {
      return false;
    }
  }

  private static void quietenLog() {
    boolean configured =
        Stream.of(LOG_PROPERTY, "log4j.configurationFile")
                .anyMatch(System.getProperties()::containsKey)
            || Stream.of("log4j2.properties", "log4j2.xml")
                .map(Contexts.class.getClassLoader()::getResource)
                .anyMatch(Objects::nonNull);
    if (!configured) {
      System.setProperty(LOG_PROPERTY, "classpath:foreguard/spark/quiet-log4j2.properties");
    }
  }
}
