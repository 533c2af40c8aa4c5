package foreguard.benchmarks.export;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An export, in a process of its own behind the driver. */
final class CMachine implements Machine, AutoCloseable {
  private final Process process;
  private final int inputs;

  CMachine(List<String> program, int inputs) throws IOException {
    this.inputs = inputs;
    process = new ProcessBuilder(program).redirectError(Redirect.INHERIT).start();
  }

  /** Returns the answers to recorded commands. They go through files, so that it never waits. */
  static List<Answer> replay(List<String> program, JavaMachine recorded, Path folder)
      throws IOException {
    Path commands = folder.resolve("commands");
    Path replies = folder.resolve("answers");
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(commands))) {
      for (Command command : recorded.commands) {
        out.write(command.bytes());
      }
    }
    Toolchain.finish(
        new ProcessBuilder(program)
            .redirectInput(commands.toFile())
            .redirectOutput(replies.toFile()));
    List<Answer> answers = new ArrayList<>();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(replies))) {
      for (Answer expected : recorded.answers) {
        answers.add(Answer.read(in, expected.input().length));
      }
    }
    return answers;
  }

  @Override
  public void send(Command command) {
    try {
      process.getOutputStream().write(command.bytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Answer step(Command command) {
    send(command);
    try {
      process.getOutputStream().flush();
      return Answer.read(process.getInputStream(), inputs);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
