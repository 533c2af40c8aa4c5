package foreguard.cli.input;

import foreguard.internal.expr.Names;
import foreguard.internal.expr.Parser;
import foreguard.internal.expr.Scope;
import foreguard.internal.output.Numbers;
import foreguard.internal.points.StateNames;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads {@code x=-10,psi=pi/2}: states, each with a constant expression. */
public final class Assignments {
  private Assignments() {}

  public static Map<String, Double> parse(String option, String text, List<String> states) {
    Map<String, Double> values = new LinkedHashMap<>();
    try {
      for (String assignment : split(text)) {
        add(assignment, states, values);
      }
    } catch (InvalidInputException e) {
      throw new InvalidInputException(option + " " + Names.quote(text) + ": " + e.getMessage(), e);
    }
    return values;
  }

  private static void add(String assignment, List<String> states, Map<String, Double> values) {
    int equals = assignment.indexOf('=');
    if (equals < 0) {
      throw new InvalidInputException(
          "%s has no name. Write STATE=VALUE, with a decimal point, for %s."
              .formatted(Names.quote(assignment), String.join(", ", states)));
    }
    String name = assignment.substring(0, equals).strip();
    List<String> matches = StateNames.match(name, states);
    if (matches.size() != 1) {
      throw new InvalidInputException(Names.unknown("state", name, states));
    }
    if (values.put(matches.get(0), number(assignment.substring(equals + 1).strip())) != null) {
      throw new InvalidInputException(name + " is given twice. Remove one.");
    }
  }

  private static double number(String text) {
    return Numbers.notFinite(text).orElseGet(() -> Parser.number(text, new Scope()));
  }

  /** Splits at the commas outside brackets. */
  private static List<String> split(String text) {
    var parts = new ArrayList<String>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == ',' && depth == 0) {
        parts.add(text.substring(start, i));
        start = i + 1;
      }
    }
    parts.add(text.substring(start));
    parts.removeIf(String::isBlank);
    return parts;
  }
}
