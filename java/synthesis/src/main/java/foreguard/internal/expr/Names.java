package foreguard.internal.expr;

import foreguard.runtime.InvalidInputException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What a name may be, and what to say about one that is not known. */
public final class Names {
  static final Map<String, Double> BUILT_IN =
      Map.of("pi", Math.PI, "π", Math.PI, "deg", Math.PI / 180);

  private static final int LONGEST_QUOTE = 80;
  private static final int MOST_LISTED = 30;

  private Names() {}

  static boolean isStart(int codePoint) {
    return Character.isLetter(codePoint) || codePoint == '_';
  }

  /** Accents and subscript digits count, as in a dotted x or x₁. */
  static boolean isPart(int codePoint) {
    return isStart(codePoint)
        || (codePoint >= '0' && codePoint <= '9')
        || (codePoint >= '₀' && codePoint <= '₉')
        || Character.getType(codePoint) == Character.NON_SPACING_MARK;
  }

  /** Returns the name, or throws if expressions could not refer to it. */
  public static String check(String name) {
    Limit.NAME_LENGTH.check(name.length());
    if (name.isEmpty()
        || !isStart(name.codePointAt(0))
        || !name.codePoints().allMatch(Names::isPart)) {
      throw new InvalidInputException(
          quote(name) + " is not a name; start with a letter, and use letters, digits and _");
    }
    if (BUILT_IN.containsKey(name)) {
      throw new InvalidInputException(quote(name) + " is built in; choose another name");
    }
    return name;
  }

  /** Makes a name of any text and a suffix, with _ for each character that a name cannot have. */
  public static String from(String text, String suffix) {
    var name =
        new StringBuilder(
            text.isEmpty() || !isStart(text.codePointAt(0)) || BUILT_IN.containsKey(text)
                ? "_"
                : "");
    text.codePoints().forEach(point -> name.appendCodePoint(isPart(point) ? point : '_'));
    return name + suffix;
  }

  /** Returns the name, or throws if a map or a lookup could not be called by it. */
  public static String checkFunction(String name) {
    String lower = check(name).toLowerCase(Locale.ROOT);
    if (Operator.FUNCTIONS.containsKey(lower) || lower.equals("gap")) {
      throw new InvalidInputException(quote(name) + " is a built-in function; choose another name");
    }
    return name;
  }

  /** Says that a word is unknown, and suggests the nearest known one or lists them. */
  public static String unknown(String kind, String word, Collection<String> known) {
    String choices =
        String.join(", ", known.stream().limit(MOST_LISTED).toList())
            + (known.size() > MOST_LISTED ? ", ..." : "");
    String fix =
        nearest(word, known)
            .map(match -> "did you mean " + quote(match) + "?")
            .orElse(known.isEmpty() ? "none is defined" : "use one of " + choices);
    return "unknown " + kind + " " + quote(word) + "; " + fix;
  }

  /** Quotes a user's text for a message, on one line and cut short if it is long. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
  }

  private static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > Limit.NAME_LENGTH.most()) {
      return Optional.empty();
    }
    String typed = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(name -> isNear(typed, name.toLowerCase(Locale.ROOT)))
        .min(Comparator.comparingInt(name -> distance(typed, name.toLowerCase(Locale.ROOT))));
  }

  private static boolean isNear(String typed, String name) {
    int shorter = Math.min(typed.length(), name.length());
    int longer = Math.max(typed.length(), name.length());
    return distance(typed, name) <= (longer + 1) / 3
        || (shorter >= 3 && (typed.startsWith(name) || name.startsWith(typed)));
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }

  /** Finds the known word that was meant: the same, or the only one with the same letters. */
  public static Optional<String> match(String written, Collection<String> known) {
    if (known.contains(written)) {
      return Optional.of(written);
    }
    String letters = letters(written);
    List<String> alike = known.stream().filter(word -> letters(word).equals(letters)).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private static String letters(String word) {
    String lower = word.strip().toLowerCase(Locale.ROOT);
    return lower.replace("_", "").replace("-", "").replace(" ", "");
  }

  /** Returns the cause and the fix for the use of an uncertain constant outside f. */
  public static String uncertain(String name) {
    return "it depends on the uncertain constant %s, as only the dynamics may; give it a constant of its own, at its worst value"
        .formatted(name);
  }
}
