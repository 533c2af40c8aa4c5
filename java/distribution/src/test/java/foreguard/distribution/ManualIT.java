package foreguard.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import foreguard.distribution.Workspace.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the {@code sh}, {@code java} and {@code python} blocks of each page as written, top to
 * bottom, in one scratch folder a page. A comment above a block changes what happens to it:
 *
 * <ul>
 *   <li>{@code <!-- file: NAME -->} saves it instead;
 *   <li>{@code <!-- output -->} compares it with what the block before it printed;
 *   <li>{@code <!-- status: 1 -->} expects that exit status;
 *   <li>{@code <!-- skip: REASON -->} leaves it out.
 * </ul>
 */
class ManualIT {
  private static final Set<String> RUNNABLE = Set.of("sh", "bash", "java", "python");
  private static final Set<String> PROSE =
      Set.of("text", "yaml", "json", "xml", "csv", "mermaid", "math", "matlab", "c");

  static List<Path> pages() throws IOException {
    String glob = System.getProperty("foreguard.manual");
    PathMatcher chosen = Workspace.CHECKOUT.getFileSystem().getPathMatcher("glob:" + glob);
    return Manual.pages(Workspace.CHECKOUT).stream().filter(chosen::matches).toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void runsAsWritten(Path page, @TempDir Path scratch) throws Exception {
    try (var workspace = new Workspace(scratch)) {
      runPage(page, workspace);
    }
  }

  private static void runPage(Path page, Workspace workspace) throws Exception {
    var java = new JavaBlocks(workspace);
    List<Block> blocks = activeBlocks(page);
    Outcome last = new Outcome(0, "", "");
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      String place = page + ":" + block.line();
      if (block.has("file")) {
        workspace.save(block.markers().get("file"), block.text());
      } else if (block.has("output")) {
        assertThat(last)
            .as("%s shows%n%s", place, block.text())
            .matches(it -> block.describes(it.output()) || block.describes(it.errors()));
      } else if (isStatements(block) && i + 1 < blocks.size() && isStatements(blocks.get(i + 1))) {
        java.addFragment(block.text());
      } else {
        last = run(block, workspace, java);
        assertThat(last.status())
            .as("%s%n%s%n%s%s", place, block.text(), last.output(), last.errors())
            .isEqualTo(block.expectedStatus());
      }
    }
  }

  private static boolean isStatements(Block block) {
    return JavaBlocks.isFragment(block) && !block.has("file");
  }

  private static List<Block> activeBlocks(Path page) throws IOException {
    List<Block> blocks = Block.parse(Files.readAllLines(Workspace.CHECKOUT.resolve(page)));
    assertThat(blocks)
        .as("each block of %s names its language: one of %s or %s", page, RUNNABLE, PROSE)
        .allMatch(block -> RUNNABLE.contains(block.language()) || PROSE.contains(block.language()));
    return blocks.stream()
        .filter(block -> !block.has("skip"))
        .filter(block -> RUNNABLE.contains(block.language()) || !block.markers().isEmpty())
        .toList();
  }

  private static Outcome run(Block block, Workspace workspace, JavaBlocks java) throws Exception {
    if (JavaBlocks.isFragment(block)) {
      java.addFragment(block.text());
      return java.runFragments();
    }
    if (block.language().equals("java")) {
      return java.runProgram(block.text());
    }
    String script = block.text();
    if (block.language().equals("python")) {
      workspace.save("block.py", script);
      script = "python block.py";
    }
    if (script.contains("python")) {
      workspace.requirePython();
    }
    return workspace.shell(script);
  }
}
