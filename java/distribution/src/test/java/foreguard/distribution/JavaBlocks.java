package foreguard.distribution;

import foreguard.distribution.Workspace.Outcome;
import java.io.IOException;
import java.util.regex.Pattern;

/** Runs a page's Java. A block is a whole program, or statements that continue the earlier ones. */
final class JavaBlocks {
  private static final Pattern BEYOND_RUNTIME =
      Pattern.compile("import (static )?foreguard\\.(?!runtime\\.)");
  private static final String SEPARATOR = "--- next block ---";

  private final Workspace workspace;
  private final StringBuilder statements = new StringBuilder();
  private final StringBuilder imports =
      new StringBuilder(
          """
          import static foreguard.Expr.*;
          import foreguard.*;
          import foreguard.check.*;
          import foreguard.runtime.*;
          import java.nio.file.*;
          import java.util.*;
          """);

  JavaBlocks(Workspace workspace) {
    this.workspace = workspace;
  }

  static boolean isFragment(Block block) {
    return block.language().equals("java") && !block.text().contains("static void main(");
  }

  /** A program that imports only the runtime gets only the runtime's jar. */
  Outcome runProgram(String source) throws IOException, InterruptedException {
    boolean runtimeOnly = !BEYOND_RUNTIME.matcher(source).find();
    String classPath = runtimeOnly ? Workspace.jar("runtime").toString() : workspace.classPath();
    workspace.save(".java/Program.java", source);
    return workspace.run(
        Workspace.JAVA,
        "--enable-native-access=ALL-UNNAMED",
        "-Dfile.encoding=UTF-8",
        "-cp",
        classPath,
        ".java/Program.java");
  }

  void addFragment(String fragment) {
    statements.append("System.out.print(\"" + SEPARATOR + "\");\n");
    for (String line : fragment.lines().toList()) {
      (line.startsWith("import ") ? imports : statements).append(line).append('\n');
    }
  }

  /** Runs all fragments so far, and gives the output of the last. */
  Outcome runFragments() throws IOException, InterruptedException {
    String frame = "%sclass Page { public static void main(String[] args) throws Exception {%n%s}}";
    Outcome all = runProgram(frame.formatted(imports, statements));
    String last = all.output().replaceFirst("(?s).*" + SEPARATOR, "");
    return new Outcome(all.status(), last, all.errors());
  }
}
