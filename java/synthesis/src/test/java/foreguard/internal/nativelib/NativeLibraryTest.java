package foreguard.internal.nativelib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import foreguard.internal.bindings.Functions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A JVM loads the libraries once, so each case runs in a JVM of its own. */
class NativeLibraryTest {
  private static final String LOADED = "IPOPT 3.14";

  @TempDir Path home;

  @Test
  void loadsOnlyItsOwnCopiesFromTheUsersCache() throws Exception {
    String output = probe();

    assertThat(output).startsWith(LOADED).contains("OpenBLAS");
    assertThat(output.lines().filter(line -> line.matches("mapped .*(ipopt|blas|mumps|fortran).*")))
        .hasSizeGreaterThan(3)
        .allMatch(line -> line.startsWith("mapped " + home.resolve(".cache/foreguard/native-")));
  }

  @Test
  void mendsALibraryThatWasCutShort() throws Exception {
    Bundle bundle = Bundle.read();
    Path folder = home.resolve(".cache/foreguard/native-" + bundle.digest());
    bundle.unpack(folder);
    Path ipopt = folder.resolve("libforeguard_ipopt.so");
    Files.write(ipopt, Arrays.copyOf(Files.readAllBytes(ipopt), 10_000));

    assertThat(probe()).startsWith(LOADED);
  }

  @Test
  void usesATemporaryFolderAndLeavesNothingWhenTheCacheIsUnwritable() throws Exception {
    Files.createFile(home.resolve(".cache"));
    Path temporary = Files.createDirectory(home.resolve("tmp"));

    assertThat(probe("-Djava.io.tmpdir=" + temporary)).startsWith(LOADED);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void unpacksBelowAnEmptyOverride() throws Exception {
    Path override = home.resolve("a folder");

    assertThat(probe("-Dforeguard.native.dir=" + override))
        .startsWith(LOADED)
        .contains("mapped " + override.resolve("native-"));
    assertThat(home.resolve(".cache")).doesNotExist();
  }

  @Test
  void explainsEveryTimeWhyAnOverrideFailsAndDoesNotFallBack() throws Exception {
    Bundle.read().unpack(home);
    Files.delete(home.resolve("libforeguard_ipopt.so"));

    assertThat(probe("-Dforeguard.native.dir=" + home))
        .startsWith("The native solver cannot be loaded")
        .contains("libforeguard_ipopt.so", "-Dforeguard.native.dir=FOLDER");
  }

  @Test
  void namesTheVersionsThatItNeedsWhenGlibcIsTooOld() throws Exception {
    Bundle bundle = Bundle.read();
    bundle.unpack(home);
    // To a library that asks for a version from the future, this machine's glibc is too old.
    Path library = home.resolve("libforeguard.so");
    String content = Files.readString(library, ISO_8859_1);
    Files.writeString(library, content.replace("GLIBC_2.14", "GLIBC_9.14"), ISO_8859_1);

    assertThat(probe("-Dforeguard.native.dir=" + home))
        .contains("GLIBC_9.14", "It needs " + bundle.needs(), "copy the table")
        .doesNotContain("build Foreguard");
  }

  @Test
  void namesEachFolderThatItCouldNotUse() throws Exception {
    Path file = Files.createFile(home.resolve(".cache"));

    assertThat(probe("-Djava.io.tmpdir=" + file.resolve("tmp")))
        .contains(file + "/foreguard", file + "/tmp", "noexec", "-Dforeguard.native.dir=FOLDER");
  }

  @Test
  void saysWhatRunsOnAnotherPlatform() throws Exception {
    assertThat(probe("-Dos.arch=aarch64"))
        .contains("Linux x86-64 only", "this is Linux aarch64", "copy the table");
  }

  private String probe(String... options) throws IOException, InterruptedException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1"));
    command.add("-Duser.home=" + home);
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Probe.class.getName()));
    var builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().remove("XDG_CACHE_HOME");
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Prints what it loaded, or the message of its second failure in a row. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) throws IOException {
      try {
        NativeLibrary.load();
      } catch (UnsatisfiedLinkError first) {
        try {
          NativeLibrary.load();
        } catch (UnsatisfiedLinkError second) {
          System.out.println(second.getMessage());
        }
        return;
      }
      System.out.println("IPOPT " + Functions.ipoptVersion() + " " + Functions.blasConfiguration());
      try (Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
        maps.filter(line -> line.endsWith(".so") || line.contains(".so."))
            .map(line -> "mapped " + line.substring(line.indexOf('/')))
            .distinct()
            .forEach(System.out::println);
      }
    }
  }
}
