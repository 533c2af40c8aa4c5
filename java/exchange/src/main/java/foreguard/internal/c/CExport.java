package foreguard.internal.c;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Optional.empty;

import foreguard.internal.disk.OutputFile;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.FilterBuilder;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Joins the filter's C source, from native/filter, with the data of a table or a problem: one file
 * and a header. It resolves the source's conditions that start with HAS_, so that each export holds
 * only its own parts.
 */
public final class CExport {
  private static final long MOST_NODES = 50_000_000;
  private static final String BANNER = "// Exported by Foreguard";
  private static final Pattern INCLUDE = Pattern.compile("#include \"(.*)\"");
  private static final Pattern CONDITION = Pattern.compile("#if (!?HAS_.*)");

  private final CNames names;
  private final CSubject subject;
  private final CSizes sizes;
  private final Set<String> included = new HashSet<>();

  private CExport(CNames names, CSubject subject) {
    this.names = names;
    this.subject = subject;
    sizes = new CSizes(subject);
  }

  /** Writes a table's file and its header, and returns their sizes. */
  public static CSizes write(BarrierTable table, Path file, boolean floats) throws IOException {
    requireExportable(table, file);
    return write(file, () -> new CTable(table, floats));
  }

  /** The same for a problem, whose fallback is timed at a period or at the default one. */
  public static CSizes write(ProblemDefinition problem, Path file, Optional<Double> period)
      throws IOException {
    var settings =
        new FilterBuilder.Settings(
            period, empty(), empty(), empty(), empty(), 0, empty(), false, true);
    return write(file, () -> new CProblem(problem, settings));
  }

  private static CSizes write(Path file, Supplier<CSubject> subject) throws IOException {
    CNames names = CNames.of(file);
    Path header = file.resolveSibling(names.header());
    OutputFile.requireWritable(file);
    OutputFile.requireWritable(header);

    var export = new CExport(names, subject.get());
    OutputFile.writeText(file, out -> export.writeFile("guard.c", out));
    OutputFile.writeText(header, out -> export.writeFile("guard.h", out));
    return export.sizes;
  }

  private static void requireExportable(BarrierTable table, Path file) {
    if (!table.hasSystem()) {
      throw new InvalidInputException(
          file + ": the table holds values but not its dynamics. Synthesize it again.");
    }
    if (table.grid().size() > MOST_NODES) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "%s: the table has %,d nodes, over the limit of %,d in C. Use fewer points.",
              file,
              table.grid().size(),
              MOST_NODES));
    }
  }

  private void writeFile(String source, Writer out) throws IOException {
    out.write(BANNER + ". The filter's code is under the Apache License 2.0.\n");
    writePart(source, out);
  }

  /** Copies a part, with each part that it includes in place of its first mention. */
  private void writePart(String part, Writer out) throws IOException {
    for (String line : keptLines(part)) {
      Matcher include = INCLUDE.matcher(line);
      if (include.matches()) {
        include(include.group(1), out);
      } else if (!line.equals("#pragma once")) {
        out.write(names.rename(line) + "\n");
      }
    }
  }

  private void include(String part, Writer out) throws IOException {
    if (!included.add(part)) {
      return;
    }
    switch (part) {
      case "guard.h" -> out.write("#include \"" + names.header() + "\"\n");
      case "sizes.h" -> out.write(sizes.text(names));
      case "data.h" -> subject.write(out);
      case "gaps.h" -> {
        for (CGap gap : subject.gaps()) {
          include(gap.part(), out);
        }
        CGap.write(subject.gaps(), out);
      }
      default -> writePart(part, out);
    }
  }

  private List<String> keptLines(String part) throws IOException {
    List<String> kept = new ArrayList<>();
    // Whether each open condition holds; empty for one that is left to the compiler.
    Deque<Optional<Boolean>> open = new ArrayDeque<>(List.of(empty()));
    for (String line : source(part).lines().toList()) {
      Matcher condition = CONDITION.matcher(line);
      if (condition.matches()) {
        open.push(Optional.of(holds(condition.group(1))));
      } else if (line.startsWith("#if")) {
        open.push(empty());
      } else if (line.equals("#else")) {
        open.push(open.pop().map(holds -> !holds));
      }
      boolean isResolved = line.matches("#(if|else|endif).*") && open.element().isPresent();
      if (!isResolved && !open.contains(Optional.of(false))) {
        kept.add(line);
      }
      if (line.equals("#endif")) {
        open.pop();
      }
    }
    return kept;
  }

  /** Resolves features that are joined by ||. */
  private boolean holds(String condition) {
    return Arrays.stream(condition.split(" \\|\\| "))
        .anyMatch(
            term -> subject.features().contains(term.replace("!", "")) != term.startsWith("!"));
  }

  private static String source(String part) throws IOException {
    try (InputStream in = CExport.class.getResourceAsStream(part)) {
      return new String(Objects.requireNonNull(in, part).readAllBytes(), ISO_8859_1);
    }
  }
}
