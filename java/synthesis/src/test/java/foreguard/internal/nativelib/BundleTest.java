package foreguard.internal.nativelib;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import foreguard.internal.bindings.Functions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is said about the bundled libraries holds for the files themselves. */
class BundleTest {
  @Test
  void knowsTheNewestSymbolVersionsThatItsLibrariesAskFor(@TempDir Path folder) throws Exception {
    Bundle bundle = Bundle.read();
    bundle.unpack(folder);
    var headers = new StringBuilder();
    for (String name : bundle.sizes().keySet()) {
      headers.append(output("objdump", "--private-headers", folder.resolve(name).toString()));
    }

    assertThat(bundle.needs())
        .isEqualTo(
            "GLIBC_%s and GLIBCXX_%s",
            newest("GLIBC_", headers.toString()), newest("GLIBCXX_", headers.toString()));
  }

  @Test
  void needsNoMoreThanTheStatedFloor() throws Exception {
    String glibc = newest("glibc ", output("getconf", "GNU_LIBC_VERSION"));
    assumeTrue(compare(glibc, "2.36") <= 0, "a build on a system newer than Debian 12 needs more");
    String needs = Bundle.read().needs();

    assertThat(compare(newest("GLIBC_", needs), "2.34")).as(needs).isNotPositive();
    assertThat(compare(newest("GLIBCXX_", needs), "3.4.29")).as(needs).isNotPositive();
  }

  @Test
  void theNoticeListsEachLibraryWithItsVersionSourceAndLicence() throws IOException {
    String notice = licence("NOTICE.txt");
    Stream<String> listed =
        matches("(?m)^  Names +(.*)", notice).stream()
            .flatMap(Pattern.compile(" ")::splitAsStream)
            .filter(name -> !name.equals("none"))
            .map("libforeguard_%s.so"::formatted);
    assertThat(Stream.concat(Stream.of("libforeguard.so"), listed))
        .containsExactlyInAnyOrderElementsOf(Bundle.read().sizes().keySet());

    String openblas = newest("OpenBLAS ", Functions.blasConfiguration());
    assertThat(notice)
        .contains(" ipopt=" + Functions.ipoptVersion() + "=", " libopenblas=" + openblas + "=");
    assertThat(matches("(?m)^  Package (.*\\n.*\\n.*\\n.*)", notice))
        .hasSameSizeAs(matches("(?m)^  Names +(.*)", notice))
        .allSatisfy(
            entry -> {
              assertThat(matches("Source +(https://.*)", entry).get(0))
                  .contains(newest("=", entry));
              assertThat(matches("(\\S+\\.txt)", entry))
                  .isNotEmpty()
                  .allSatisfy(file -> assertThat(licence(file)).isNotBlank());
            });
  }

  private static String licence(String name) throws IOException {
    try (InputStream in = Bundle.class.getResourceAsStream("/META-INF/licenses/" + name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    }
  }

  private static String newest(String prefix, String text) {
    return matches(prefix + "(\\d+(\\.\\d+)+)", text).stream()
        .max(BundleTest::compare)
        .orElseThrow();
  }

  private static int compare(String first, String second) {
    return Arrays.compare(numbers(first), numbers(second));
  }

  private static int[] numbers(String version) {
    return matches("(\\d+)", version).stream().mapToInt(Integer::parseInt).toArray();
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static String output(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
