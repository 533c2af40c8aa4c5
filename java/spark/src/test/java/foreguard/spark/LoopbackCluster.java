package foreguard.spark;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A standalone master and a worker, each a JVM that listens on loopback. They run from Spark's
 * Maven artifacts, and have nothing of Foreguard on their class path.
 */
final class LoopbackCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final Pattern MASTER_URL = Pattern.compile("master at (spark://[\\d.]+:\\d+)");
  private static final Pattern REGISTERED = Pattern.compile("(registered) with master");

  private final Path home;
  private final List<Process> processes = new ArrayList<>();
  private final Thread cleanUp = new Thread(this::killAll);
  private Process worker;
  private String url;

  LoopbackCluster(Path home) {
    this.home = home;
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  void start() throws IOException, InterruptedException {
    Path jars = Files.createDirectories(home.resolve("jars"));
    String classPath = Files.readString(Path.of(System.getProperty("spark-class-path")));
    for (String jar : classPath.strip().split(File.pathSeparator, -1)) {
      Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
    }
    Files.createFile(home.resolve("RELEASE"));
    url = awaitLog("master", launch("master", "master.Master", daemonOptions()), MASTER_URL);
    List<String> options = daemonOptions();
    options.addAll(List.of("--cores", "2", "--memory", "2g", "--work-dir", "work", url));
    worker = launch("worker", "worker.Worker", options);
    awaitLog("worker", worker, REGISTERED);
  }

  private static List<String> daemonOptions() {
    return new ArrayList<>(List.of("--host", HOST, "--port", "0", "--webui-port", "0"));
  }

  String url() {
    return url;
  }

  /** Returns the executors that the worker is running. */
  List<ProcessHandle> executors() {
    return worker.children().toList();
  }

  /** Starts a main class of the package org.apache.spark.deploy, with its output in a log. */
  Process launch(String name, String mainClass, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Dspark.master.rest.enabled=false", "-cp", home + "/jars/*"));
    command.add("org.apache.spark.deploy." + mainClass);
    command.addAll(arguments);
    var builder = new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_TOOL_OPTIONS",
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "SPARK_HOME",
                home.toString(),
                "SPARK_LOCAL_DIRS",
                home.toString(),
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_SCALA_VERSION",
                "2.13"));
    Process process = builder.redirectOutput(home.resolve(name + ".log").toFile()).start();
    processes.add(process);
    return process;
  }

  String log(String name) throws IOException {
    return Files.readString(home.resolve(name + ".log"));
  }

  private String awaitLog(String name, Process process, Pattern pattern)
      throws IOException, InterruptedException {
    while (process.isAlive()) {
      Matcher found = pattern.matcher(log(name));
      if (found.find()) {
        return found.group(1);
      }
      Thread.sleep(50);
    }
    throw new IOException(name + " ended early:\n" + log(name));
  }

  private void killAll() {
    List<ProcessHandle> all =
        processes.stream()
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
  }

  @Override
  public void close() {
    killAll();
    Runtime.getRuntime().removeShutdownHook(cleanUp);
  }
}
