package foreguard.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A scratch folder that looks like the built checkout. Its {@code ./foreguard} starts the jars that
 * Maven has just packaged, as the real one does once it has built them. Its Python finds the
 * package {@code foreguard} with the same jars, laid out as in a wheel.
 */
final class Workspace implements AutoCloseable {
  static final Path CHECKOUT = Path.of(System.getProperty("foreguard.root"));
  static final String JAVA = System.getProperty("java.home") + "/bin/java";

  private static final String PYTHON = System.getenv().getOrDefault("FOREGUARD_PYTHON", "python3");
  private static final Set<String> LINKED = Set.of("benchmarks", "java", "schema", "tools");

  private final Path scratch;
  private final Path folder;
  private final Path home;

  Workspace(Path scratch) throws IOException {
    this.scratch = scratch;
    folder = Files.createDirectory(scratch.resolve("checkout"));
    copy("python/src", scratch.resolve("python"));
    home = scratch.resolve("python/foreguard/_java");
    for (String name : LINKED) {
      Files.createSymbolicLink(folder.resolve(name), CHECKOUT.resolve(name));
    }
    copy("examples", folder.resolve("examples"));
    copy("docs", folder.resolve("docs"));
    copy("java/distribution/src/main/bin", home.resolve("bin"));
    copy("java/cli/target/lib", home.resolve("lib"));
    Files.copy(jar("cli"), home.resolve("lib/foreguard-cli.jar"));
    copy("java/spark/target/spark-classpath.txt", home.resolve("spark-classpath.txt"));
    Files.createSymbolicLink(folder.resolve("foreguard"), home.resolve("bin/foreguard"));
  }

  static Path jar(String module) {
    String version = System.getProperty("foreguard.version");
    return CHECKOUT.resolve("java/%s/target/foreguard-%<s-%s.jar".formatted(module, version));
  }

  String classPath() {
    return home.resolve("lib") + "/*";
  }

  void save(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  /** Maven is running already, so {@code mvn} does nothing here. .ci/run runs those commands. */
  Outcome shell(String script) throws IOException, InterruptedException {
    String prelude =
        """
        mvn() { :; }
        python() { command "$PYTHON" "$@"; }
        python3() { python "$@"; }
        """;
    return run("bash", "-e", "-c", prelude + script);
  }

  void requirePython() throws IOException, InterruptedException {
    boolean present = shell("python -c 'import numpy, scipy'").status() == 0;
    String advice = "this page needs NumPy and SciPy: set FOREGUARD_PYTHON to $(tools/python-env)";
    assumeTrue(present || "true".equals(System.getenv("CI")), advice);
    assertThat(present).as(advice).isTrue();
  }

  Outcome run(String... command) throws IOException, InterruptedException {
    Path output = scratch.resolve("stdout");
    Path errors = scratch.resolve("stderr");
    var builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.redirectOutput(output.toFile()).redirectError(errors.toFile());
    builder.environment().put("PYTHON", PYTHON);
    builder.environment().put("PYTHONPATH", scratch.resolve("python").toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("FOREGUARD_CACHE", scratch.resolve("tables").toString());
    Process process = builder.start();
    process.getOutputStream().close();
    if (!process.waitFor(10, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      throw new AssertionError("still running after ten minutes: " + List.of(command));
    }
    return new Outcome(process.exitValue(), Files.readString(output), Files.readString(errors));
  }

  /**
   * Removes the links into the checkout, so that deleting the scratch folder cannot follow them.
   */
  @Override
  public void close() throws IOException {
    for (String name : LINKED) {
      Files.delete(folder.resolve(name));
    }
  }

  private static void copy(String source, Path target) throws IOException {
    Path from = CHECKOUT.resolve(source);
    Files.createDirectories(target.getParent());
    try (Stream<Path> tree = Files.walk(from)) {
      for (Path path : tree.toList()) {
        Files.copy(path, target.resolve(from.relativize(path)), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
  }

  record Outcome(int status, String output, String errors) {}
}
