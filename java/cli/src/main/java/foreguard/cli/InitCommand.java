package foreguard.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import foreguard.internal.disk.OutputFile;
import foreguard.internal.file.ProblemTemplate;
import foreguard.runtime.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code foreguard init}. */
@Command(
    description = "Writes a commented problem file to start from.",
    footer = {"  foreguard init robot", "  foreguard synthesize robot.yaml -o robot.npz"})
final class InitCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The problem's name. The file is NAME.yaml.")
  private Path name;

  @Override
  void run() throws IOException {
    boolean hasEnding = Set.of("yaml", "yml").contains(OutputFile.extension(name));
    Path file = hasEnding ? name : Path.of(name + ".yaml");
    String label = String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
    if (label.matches("[.\\s]*") || label.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidInputException("'" + name + "' is no name. Give one such as robot.");
    }
    if (Files.exists(file, NOFOLLOW_LINKS)) {
      throw new InvalidInputException(
          file + ": already exists. Choose another name, or remove it.");
    }
    OutputFile.requireWritable(file);
    OutputFile.writeText(file, out -> out.write(ProblemTemplate.text(label)));
    terminal.print("Wrote " + file + ". Put your own system in it, then run check or synthesize.");
  }
}
