package foreguard.check;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.verify.Ladder;
import java.util.Locale;

/**
 * An estimate of how much of one error in its plant a closed loop withstands. It rests on a few
 * runs, so a rarer failure may need less.
 *
 * @param kind what is wrong, which gives the sizes their unit
 * @param name a constant's, or else {@code delay} or {@code noise}
 * @param withstood the largest size that was tried and held, as did all smaller ones; or else 0
 * @param runs how many runs held at that size
 * @param broken the least size at which a run broke; NaN if none did
 */
public record Tolerance(Kind kind, String name, double withstood, int runs, double broken) {
  /** The ways in which a plant is made wrong. */
  public enum Kind {
    /** A constant is nearer to 0, by a share of its value. */
    SMALLER,
    /** A constant is further from 0, by a share of its value. */
    LARGER,
    /** Each input arrives later, by a number of periods. */
    DELAY,
    /** Each measured state errs by up to a share of its range. */
    NOISE;

    /** Returns its name in lower case, as JSON and Python have it. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Tolerance of(Ladder ladder) {
    return new Tolerance(
        Kind.valueOf(ladder.error().kind().name()),
        ladder.error().name(),
        ladder.withstood(),
        ladder.runs(),
        ladder.broken());
  }

  /** Returns a line of the report. */
  @Override
  public String toString() {
    String subject = kind == Kind.DELAY || kind == Kind.NOISE ? name : name + " " + kind.label();
    boolean broke = !Double.isNaN(broken);
    String outcome;
    if (runs > 0) {
      outcome =
          sentence("%s, in %s %s; ", size(withstood), runs, runs == 1 ? "run" : "runs")
              + (broke ? "a run broke at " + size(broken) : "no run broke");
    } else {
      outcome = broke ? "less than " + size(broken) : "unknown, as every start was refused";
    }
    return "%-18s %s".formatted(subject, outcome);
  }

  private String size(double size) {
    return switch (kind) {
      case SMALLER, LARGER -> sentence("%s %%", 100 * size);
      case DELAY -> sentence(size == 1 ? "%s period" : "%s periods", size);
      case NOISE -> sentence("%s %% of each range", 100 * size);
    };
  }
}
