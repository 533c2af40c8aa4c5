package foreguard.internal.problem;

import foreguard.internal.expr.CloudGap;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Limit;
import foreguard.internal.expr.Node;
import foreguard.internal.expr.Nodes;
import foreguard.internal.expr.Printer;
import foreguard.internal.file.SettingException;
import java.util.List;
import java.util.Set;

/** Checks that the settings of models and problems share. Each fault names its problem-file key. */
public final class Rules {

  private static final double LARGEST_END = 1e100;

  private Rules() {}

  public static void require(boolean condition, String key, String causeAndFix) {
    if (!condition) {
      throw new SettingException(key, causeAndFix);
    }
  }

  public static void useOnly(
      String key, List<Inequality> relations, String kind, List<String> allowed) {
    within(key, Limit.RELATIONS, relations.size());
    Set<String> used = Nodes.variables(Inequality.slacks(relations));
    if (!allowed.containsAll(used)) {
      for (int i = 0; i < relations.size(); i++) {
        usesOnly(key + "." + i, relations.get(i).slack(), kind, allowed);
      }
    }
  }

  public static void usesOnly(String key, Node expr, String kind, List<String> allowed) {
    for (String name : Nodes.variables(List.of(expr))) {
      if (!allowed.contains(name)) {
        if (name.equals(CloudGap.TIME)) {
          usesNoCloud(key, expr);
        }
        throw new SettingException(
            key,
            "it depends on %s; use only the %s here (%s)"
                .formatted(name, kind, String.join(", ", allowed)));
      }
    }
  }

  static void usesNoCloud(String key, Node expr) {
    require(
        CloudGap.in(List.of(expr)).isEmpty(),
        key,
        "it measures a gap to a cloud; do that only in constraint and terminal");
  }

  public static void atLeast(String key, double value, double least) {
    require(Double.isFinite(value), key, "it is " + value + "; give a finite number");
    if (value < least) {
      throw new SettingException(
          key, "it is " + Printer.number(value) + "; give at least " + Printer.number(least));
    }
  }

  public static void range(String key, double min, double max, boolean periodic) {
    require(
        Math.abs(min) <= LARGEST_END && Math.abs(max) <= LARGEST_END,
        key,
        "it runs from %s to %s; give finite ends, within the limit of 1e100".formatted(min, max));
    require(min <= max, key, "min " + min + " is above max " + max + "; swap them");
    require(min < max || !periodic, key, "its period is 0; give max above min");
  }

  public static void positive(String key, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new SettingException(
          key, "it is " + Printer.number(value) + "; give a finite number above 0");
    }
  }

  /** Refuses an amount that is over a limit. */
  public static void within(String key, Limit limit, long amount) {
    if (amount > limit.most()) {
      throw new SettingException(key, limit.message());
    }
  }
}
