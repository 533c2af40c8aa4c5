package foreguard.internal.c;

import foreguard.runtime.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The names in an export. Only ASCII letters, digits and underscores of a user's names reach the C,
 * so none can end a comment, a string or an identifier.
 *
 * @param stem the file's name without its ending
 */
record CNames(String stem) {
  private static final Pattern STEM = Pattern.compile("[A-Za-z][A-Za-z0-9_. -]*");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\b(guard|GUARD)_");
  private static final int LONGEST_NAME = 200;

  /** A header of one of these names would hide one of C or POSIX, or one that those include. */
  private static final Set<String> TAKEN =
      Set.of(
          ("aio alloca assert byteswap complex cpio ctype dirent dlfcn endian errno fcntl features"
                  + " fenv float fmtmsg fnmatch ftw getopt glob grp iconv inttypes iso646 langinfo"
                  + " libgen libintl limits locale malloc math memory monetary mqueue ndbm netdb"
                  + " newlib nl_types poll pthread pwd regex sched search semaphore setjmp signal"
                  + " spawn stdalign stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio"
                  + " stdc-predef stdlib stdnoreturn string strings syslog tar termios tgmath threads"
                  + " time uchar ulimit unistd utime utmpx wchar wctype wordexp")
              .split(" "));

  /** C and POSIX have functions that start so, such as sem_init. */
  private static final Pattern RESERVED =
      Pattern.compile("(aio|atomic|cnd|dbm|mtx|posix|pthread|sem|thrd|tss)_.*");

  static CNames of(Path file) {
    String name = String.valueOf(file.getFileName());
    String stem = name.replaceFirst("(?i)\\.c\\z", "");
    if (stem.equals(name) || !STEM.matcher(stem).matches()) {
      throw new InvalidInputException(
          file
              + ": the names in C start with this file's name. Give it ASCII letters, digits, _ or"
              + " -, a letter first, and the ending .c, as in guard.c.");
    }
    if (TAKEN.contains(stem.toLowerCase(Locale.ROOT))) {
      throw new InvalidInputException(
          "%s: its header would hide C's own <%s.h>. Choose another name.".formatted(file, stem));
    }
    var names = new CNames(stem);
    if (names.prefix().contains("__") || RESERVED.matcher(names.prefix()).matches()) {
      throw new InvalidInputException(
          "%s: C and C++ keep names like %sinit for themselves. Choose another name."
              .formatted(file, names.prefix()));
    }
    return names;
  }

  String header() {
    return stem + ".h";
  }

  String prefix() {
    return stem.replaceAll("[^A-Za-z0-9]", "_") + "_";
  }

  String macroPrefix() {
    return prefix().toUpperCase(Locale.ROOT);
  }

  /** Gives the filter's source, which is written for guard.c, this file's names. */
  String rename(String source) {
    return PLACEHOLDER
        .matcher(source)
        .replaceAll(found -> found.group(1).equals("guard") ? prefix() : macroPrefix());
  }

  /** Returns a macro for each name of a kind, such as GUARD_STATE_X, that gives its position. */
  String positions(String kind, List<String> names) {
    List<String> all = identifiers(names);
    return IntStream.range(0, all.size())
        .mapToObj(i -> "#define %s%s_%s %s\n".formatted(macroPrefix(), kind, all.get(i), i))
        .collect(Collectors.joining());
  }

  /** Returns distinct ends of identifiers: in capitals, but for names that differ only in case. */
  static List<String> identifiers(List<String> names) {
    List<String> spelt = names.stream().map(CNames::spell).toList();
    List<String> identifiers = new ArrayList<>();
    for (String name : spelt) {
      boolean hasTwin = spelt.stream().filter(name::equalsIgnoreCase).count() > 1;
      String wanted = hasTwin ? name : name.toUpperCase(Locale.ROOT);
      String identifier = wanted;
      for (int n = 2; identifiers.contains(identifier); n++) {
        identifier = wanted + "_" + n;
      }
      identifiers.add(identifier);
    }
    return identifiers;
  }

  private static String spell(String name) {
    return name.codePoints()
        .limit(LONGEST_NAME)
        .mapToObj(
            c ->
                c == '_' || (c < 128 && Character.isLetterOrDigit(c))
                    ? Character.toString(c)
                    : "U%04X".formatted(c))
        .collect(Collectors.joining());
  }
}
