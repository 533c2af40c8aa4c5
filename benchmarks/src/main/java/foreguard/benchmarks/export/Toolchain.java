package foreguard.benchmarks.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A way to build and run the export guard.c of a folder. Every warning is an error. */
enum Toolchain {
  GCC("gcc -O2", ""),
  CLANG("clang -O2", ""),
  SANITIZERS(
      "gcc -O1 -fsanitize=address,undefined,float-cast-overflow,bounds-strict -fno-sanitize-recover=all",
      ""),
  ARM64("aarch64-linux-gnu-gcc -O2 -ffp-contract=fast -static", "qemu-aarch64 ");

  static final String STRICT = " -std=c99 -Wall -Wextra -Werror -pedantic -I.";

  private final String compiler;
  private final String emulator;

  Toolchain(String compiler, String emulator) {
    this.compiler = compiler;
    this.emulator = emulator;
  }

  /** Builds a driver with any other sources, and returns the command that runs it. */
  List<String> build(Path folder, String driver, String... sources) throws IOException {
    bring("answer.h", folder);
    bring(driver, folder);
    String files = String.join(" ", driver, String.join(" ", sources)).strip();
    run(folder, compiler + STRICT + " -D_POSIX_C_SOURCE=199309L " + files + " -lm -o " + name());
    return Stream.of(emulator.strip(), folder.resolve(name()).toString())
        .filter(word -> !word.isEmpty())
        .toList();
  }

  static void bring(String program, Path folder) throws IOException {
    Files.writeString(
        folder.resolve(program), Files.readString(Path.of("native/filter/tests", program)));
  }

  /** Runs a command, whose words have no spaces, and returns its output. */
  static String run(Path folder, String command) throws IOException {
    Process program =
        new ProcessBuilder(command.split(" "))
            .directory(folder.toFile())
            .redirectError(Redirect.INHERIT)
            .start();
    String output = new String(program.getInputStream().readAllBytes(), UTF_8);
    finish(program, command);
    return output;
  }

  static void finish(Process program, String name) throws IOException {
    int status = program.onExit().join().exitValue();
    if (status != 0) {
      throw new IOException(name + " ended with status " + status);
    }
  }
}
