package foreguard.cli.console;

import java.time.Duration;
import java.util.Locale;

/**
 * Quantities for people to read. Results for programs keep every digit instead. Counts and times
 * are written by hand, since loading a locale takes a good part of a short run.
 */
public final class Quantities {
  private static final String[] BYTE_UNITS = {"kB", "MB", "GB", "TB"};

  private Quantities() {}

  public static String count(long count) {
    var digits = new StringBuilder(Long.toString(count));
    for (int at = digits.length() - 3; at > (count < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  public static String count(long number, String noun) {
    return count(number) + " " + noun + (number == 1 ? "" : "s");
  }

  public static String duration(Duration time) {
    if (time.toMinutes() == 0) {
      long tenths = (time.toMillis() + 50) / 100;
      return tenths / 10 + "." + tenths % 10 + " s";
    }
    return time.toHours() == 0
        ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
        : time.toHours() + " h " + time.toMinutesPart() + " min";
  }

  public static String seconds(double seconds) {
    return duration(Duration.ofMillis(Math.round(seconds * 1e3)));
  }

  public static String bytes(long bytes) {
    double size = bytes / 1e3;
    int unit = 0;
    for (; size >= 1e3 && unit < BYTE_UNITS.length - 1; unit++) {
      size /= 1e3;
    }
    return String.format(Locale.ROOT, "%.1f %s", size, BYTE_UNITS[unit]);
  }
}
