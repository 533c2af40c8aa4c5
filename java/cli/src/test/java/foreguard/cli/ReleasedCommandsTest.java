package foreguard.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** The flags, JSON fields and CSV columns of a release may be added to, but never taken away. */
class ReleasedCommandsTest {
  static final Path RELEASE = Path.of(System.getProperty("foreguard.root"), "compatibility/0.1.0");

  static List<String> flags() throws IOException {
    return Files.readAllLines(RELEASE.resolve("flags.txt"));
  }

  static List<String> commands() throws IOException {
    return Files.readAllLines(RELEASE.resolve("commands.txt"));
  }

  @ParameterizedTest
  @MethodSource("flags")
  void keepsItsFlags(String line) {
    var terminal = new Terminal(Writer.nullWriter(), Writer.nullWriter(), false);
    CommandLine command = Main.commandLine(terminal, new String[0]);
    for (String word : line.substring("foreguard ".length()).split(" ", -1)) {
      if (!word.startsWith("-")) {
        assertThat(command.getSubcommands()).containsKey(word);
        command = command.getSubcommands().get(word);
        continue;
      }
      var option = command.getCommandSpec().optionsMap().get(word.replace("=", ""));
      assertThat(option).as(word).isNotNull();
      if (word.startsWith("--")) {
        assertThat(option.arity().contains(word.endsWith("=") ? 1 : 0)).as(word).isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("commands")
  void keepsItsFieldsAndColumns(String line, @TempDir Path folder) throws IOException {
    List<String> words = List.of(line.split(" ", -1));
    Path written = folder.resolve(words.get(0));
    var arguments = new ArrayList<Object>();
    for (String word : words.subList(1, words.size())) {
      Path file = RELEASE.resolve(word);
      arguments.add(Files.isRegularFile(file) ? file : word.replace("OUT", written.toString()));
    }
    Invocation now = Invocation.of(arguments.toArray());
    assertThat(now.status()).as(now.err()).isIn(ExitStatus.DONE, ExitStatus.UNSAFE);

    String released = Files.readString(RELEASE.resolve("output").resolve(words.get(0)));
    if (words.get(0).endsWith(".json")) {
      assertThat(fields("", now.json()))
          .containsAll(fields("", new Invocation(0, released, "").json()));
    } else {
      String csv = Files.exists(written) ? Files.readString(written) : now.out();
      assertThat(csv.lines().findFirst().orElseThrow() + ",").startsWith(released.strip() + ",");
    }
  }

  /** Returns the path and type of each field, such as {@code .checks[gamma].verdict: String}. */
  private static Set<String> fields(String path, Object value) {
    var fields = new TreeSet<String>();
    if (value instanceof Map<?, ?> map) {
      fields.add(path + ": object");
      map.forEach((key, entry) -> fields.addAll(fields(path + "." + key, entry)));
    } else if (value instanceof List<?> list) {
      fields.add(path + ": array");
      for (Object item : list) {
        Object name = item instanceof Map<?, ?> map ? map.get("name") : null;
        fields.addAll(fields(path + "[" + (name == null ? "" : name) + "]", item));
      }
    } else {
      boolean number = value == null || value instanceof Number;
      fields.add(path + ": " + (number ? "number" : value.getClass().getSimpleName()));
    }
    return fields;
  }
}
