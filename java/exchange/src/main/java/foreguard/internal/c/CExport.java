package foreguard.internal.c;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import foreguard.internal.disk.OutputFile;
import foreguard.runtime.BarrierTable;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the filter's C source, from native/filter, with a table's data: one file and a header. */
public final class CExport {
  private static final long MOST_NODES = 50_000_000;
  private static final String BANNER = "// Exported by Foreguard";
  private static final Pattern INCLUDE = Pattern.compile("#include \"(.*)\"");

  private final CNames names;
  private final CData data;
  private final CSizes sizes;
  private final Set<String> included = new HashSet<>();

  private CExport(CNames names, CData data) {
    this.names = names;
    this.data = data;
    sizes = new CSizes(data);
  }

  /** Writes a file and its header, and returns their sizes. */
  public static CSizes write(BarrierTable table, Path file, boolean floats) throws IOException {
    CNames names = CNames.of(file);
    Path header = file.resolveSibling(names.header());
    requireExportable(table, file);
    OutputFile.requireWritable(file);
    OutputFile.requireWritable(header);

    var export = new CExport(names, new CData(table, floats));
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
    for (String line : source(part).lines().toList()) {
      Matcher include = INCLUDE.matcher(line);
      if (!include.matches()) {
        out.write(line.equals("#pragma once") ? "" : names.rename(line) + "\n");
      } else if (included.add(include.group(1))) {
        switch (include.group(1)) {
          case "guard.h" -> out.write("#include \"" + names.header() + "\"\n");
          case "sizes.h" -> out.write(sizes.text(names));
          case "data.h" -> data.write(out);
          default -> writePart(include.group(1), out);
        }
      }
    }
  }

  private static String source(String part) throws IOException {
    try (InputStream in = CExport.class.getResourceAsStream(part)) {
      return new String(Objects.requireNonNull(in, part).readAllBytes(), ISO_8859_1);
    }
  }
}
