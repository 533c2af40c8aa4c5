package foreguard.cli;

import foreguard.cli.console.Terminal;
import foreguard.internal.disk.InputFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The {@code foreguard} command. */
@Command(
    name = "foreguard",
    mixinStandardHelpOptions = true,
    versionProvider = Subcommand.Version.class,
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
    System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "%5$s%6$s%n");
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

  private static CommandLine commandLine(Terminal terminal, String[] args) {
    Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
    commands.put("init", InitCommand::new);
    commands.put("explain", ExplainCommand::new);
    commands.put("synthesize", SynthesizeCommand::new);
    commands.put("solve", SolveCommand::new);
    commands.put("query", QueryCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("fit", FitCommand::new);
    commands.put("verify", VerifyCommand::new);
    commands.put("simulate", SimulateCommand::new);
    commands.put("plot", PlotCommand::new);
    commands.put("export", ExportCommand::new);
    commands.put("import", ImportCommand::new);
    commands.put("completion", CompletionCommand::new);
    // Describing every command by reflection would slow the start of the one that runs.
    String first = args.length > 0 ? args[0] : "";
    if (commands.containsKey(first) && !first.equals("completion")) {
      commands.keySet().retainAll(Set.of(first));
    }
    var line = new CommandLine(new Main());
    commands.forEach((name, command) -> line.addSubcommand(name, command.get().on(terminal)));
    line.addSubcommand("help", new CommandLine.HelpCommand());
    var handlers = new Handlers(terminal);
    return line.setOut(new PrintWriter(terminal.out()))
        .setErr(terminal.err())
        .registerConverter(Path.class, handlers)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(handlers)
        .setExecutionExceptionHandler(handlers);
  }

  /** As lambdas, these would keep much of picocli out of the archive of classes. */
  private record Handlers(Terminal terminal)
      implements ITypeConverter<Path>, IParameterExceptionHandler, IExecutionExceptionHandler {
    @Override
    public Path convert(String text) {
      try {
        return Path.of(text);
      } catch (InvalidPathException e) {
        throw new CommandLine.TypeConversionException(Failures.describePath(e));
      }
    }

    @Override
    public int handleParseException(ParameterException mistake, String[] args) {
      return Failures.reportUsage(mistake, terminal);
    }

    @Override
    public int handleExecutionException(Exception failure, CommandLine line, ParseResult parsed) {
      return Failures.report(failure, terminal);
    }
  }
}
