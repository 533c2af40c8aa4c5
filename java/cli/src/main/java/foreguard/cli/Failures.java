package foreguard.cli;

import foreguard.cli.console.Terminal;
import foreguard.execution.ClusterException;
import foreguard.internal.disk.FileErrors;
import foreguard.internal.expr.Names;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns each kind of failure into a message and an exit status. Only a bug shows a stack trace. */
final class Failures {
  // What the process returns, besides 0. Scripts rely on these numbers.
  static final int UNSAFE = 1;
  private static final int BAD_INPUT = 2;
  private static final int FAILURE = 3;
  private static final int INTERRUPTED = 130;
  private static final int BROKEN_PIPE = 141;

  private Failures() {}

  static int report(Throwable failure, Terminal terminal) {
    if (failure instanceof CancellationException) {
      return INTERRUPTED;
    }
    if (failure instanceof IOException && "Broken pipe".equals(failure.getMessage())) {
      return BROKEN_PIPE;
    }
    terminal.note("error: " + describe(failure));
    if (isBadInput(failure)) {
      return BAD_INPUT;
    }
    if (!isEnvironment(failure)) {
      terminal.note(
          "This is a bug in Foreguard. Please report it with the command and this trace:");
      failure.printStackTrace(terminal.err());
    }
    return FAILURE;
  }

  static int reportUsage(ParameterException mistake, Terminal terminal) {
    terminal.note("error: " + String.valueOf(mistake.getMessage()).replaceFirst("^Error: ", ""));
    UnmatchedArgumentException.printSuggestions(mistake, terminal.err());
    if (mistake.getCommandLine().getParent() == null) {
      mistake.getCommandLine().usage(terminal.err());
    } else {
      String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
      terminal.note("See '" + command + " --help' for the options and examples.");
    }
    return BAD_INPUT;
  }

  static String describePath(InvalidPathException path) {
    String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
    return encoding.equals("UTF-8") || path.getInput().chars().allMatch(c -> c < 128)
        ? "%s is not a path (%s). Rename it."
            .formatted(Names.quote(path.getInput()), path.getReason())
        : ("%s has characters that this locale's encoding, %s, lacks. Set LC_ALL to a UTF-8 locale"
                + " that is installed, such as C.UTF-8.")
            .formatted(Names.quote(path.getInput()), encoding);
  }

  private static boolean isBadInput(Throwable failure) {
    return failure instanceof InvalidInputException
        || failure instanceof InvalidPathException
        || failure instanceof IOException
        || failure instanceof UncheckedIOException;
  }

  private static boolean isEnvironment(Throwable failure) {
    return failure instanceof OutOfMemoryError
        || failure instanceof LinkageError
        || failure instanceof ClusterException;
  }

  private static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "this needs more than Java's memory limit of %s MB. Raise it, as with JAVA_OPTS=-Xmx8g."
          .formatted(Runtime.getRuntime().maxMemory() >> 20);
    }
    if (failure instanceof InvalidPathException path) {
      return describePath(path);
    }
    if (failure instanceof FileSystemException file) {
      return file.getFile() + ": " + FileErrors.cause(file) + ".";
    }
    if (failure.getMessage() == null && failure.getCause() != null) {
      return describe(failure.getCause());
    }
    return failure.getMessage() != null ? failure.getMessage() : failure.toString();
  }
}
