package foreguard.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import foreguard.internal.output.Printable;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Results go to standard output; progress, warnings and errors to standard error. */
public final class Terminal {
  private final Writer out;
  private final PrintWriter err;
  private final boolean interactive;
  private int statusLength;

  public Terminal(Writer out, Writer err, boolean interactive) {
    this.out = out;
    this.err = new PrintWriter(err, true);
    this.interactive = interactive;
  }

  /** Unlike {@code System.out}, this reports a failed write. */
  public static Terminal system() {
    return new Terminal(open(FileDescriptor.out), open(FileDescriptor.err), errorIsOnScreen());
  }

  public Writer out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  boolean isInteractive() {
    return interactive;
  }

  public void print(String line) throws IOException {
    out.append(Printable.lines(line)).append('\n');
  }

  public void warn(String message) {
    note("warning: " + message);
  }

  public synchronized void note(String line) {
    showStatus("");
    err.println(Printable.lines(line));
  }

  /** Replaces the screen's last line, which an empty text erases. */
  synchronized void showStatus(String text) {
    if (statusLength > 0) {
      err.print("\r" + " ".repeat(statusLength) + "\r");
    }
    err.print(text);
    err.flush();
    statusLength = text.length();
  }

  private static Writer open(FileDescriptor stream) {
    return new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8));
  }

  /** {@code System.console()} looks at standard input and output, not at standard error. */
  private static boolean errorIsOnScreen() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return (device.startsWith("/dev/pts/") || device.startsWith("/dev/tty"))
          && !"dumb".equals(System.getenv("TERM"));
    } catch (IOException e) {
      return false;
    }
  }
}
