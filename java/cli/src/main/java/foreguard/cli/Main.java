package foreguard.cli;

import foreguard.internal.disk.InputFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code foreguard} command. */
@Command(
    name = "foreguard",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    synopsisSubcommandLabel = "COMMAND",
    description = "Computes control barrier function tables, and guards controllers with them.",
    commandListHeading = "%nCommands:%n",
    footerHeading = "%nExamples:%n",
    footer = {
      "  foreguard init robot",
      "  foreguard synthesize robot.yaml -o robot.npz",
      "  foreguard check robot.npz",
      "  foreguard COMMAND --help",
      "",
      "Exit status: 0 done; 1 a check failed or a closed loop was unsafe; 2 bad input;",
      "3 another failure."
    })
public final class Main {
  private Main() {}

  /** Runs one command, and ends the JVM with its exit status. */
  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    System.exit(run(Terminal.system(), args));
  }

  static int run(Terminal terminal, String... args) {
    try (var warmUp = new WarmUp(args);
        var unused = InputFiles.watch()) {
      CommandLine line = commandLine(terminal, args);
      warmUp.awaitClasses();
      int status = line.execute(args);
      terminal.out().flush();
      return status;
    } catch (IOException | RuntimeException | LinkageError | VirtualMachineError failure) {
      return Failures.report(failure, terminal);
    }
  }

  static CommandLine commandLine(Terminal terminal, String[] args) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("init", () -> new InitCommand(terminal));
    commands.put("synthesize", () -> new SynthesizeCommand(terminal));
    commands.put("solve", () -> new SolveCommand(terminal));
    commands.put("query", () -> new QueryCommand(terminal));
    commands.put("check", () -> new CheckCommand(terminal));
    commands.put("verify", () -> new VerifyCommand(terminal));
    commands.put("simulate", () -> new SimulateCommand(terminal));
    commands.put("plot", () -> new PlotCommand(terminal));
    commands.put("export", () -> new ExportCommand(terminal));
    commands.put("import", () -> new ImportCommand(terminal));
    commands.put("completion", () -> new CompletionCommand(terminal));
    commands.put("help", CommandLine.HelpCommand::new);
    // Describing every command by reflection would slow the start of the one that runs.
    String first = args.length > 0 ? args[0] : "";
    if (commands.containsKey(first) && !first.equals("completion") && !first.equals("help")) {
      commands.keySet().removeIf(name -> !name.equals(first));
    }
    var line = new CommandLine(new Main());
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    return line.setOut(new PrintWriter(terminal.out()))
        .setErr(terminal.err())
        .registerConverter(Path.class, Main::path)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((mistake, all) -> Failures.reportUsage(mistake, terminal))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> Failures.report(failure, terminal));
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new CommandLine.TypeConversionException(Failures.describePath(e));
    }
  }
}
