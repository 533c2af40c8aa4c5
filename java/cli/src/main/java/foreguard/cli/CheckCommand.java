package foreguard.cli;

import foreguard.check.Check;
import foreguard.check.Finding;
import foreguard.check.Report;
import foreguard.check.Verdict;
import foreguard.internal.check.Assumptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code foreguard check}. */
@Command(
    description = {
      "Tests the method's assumptions on a problem or a table.",
      "The checks are sampled, not proofs. The exit status is 1 if one fails."
    },
    footer = {
      "  foreguard check examples/bicycle-20.yaml --set horizon=3",
      "  foreguard check bicycle.npz --json"
    })
final class CheckCommand extends Subcommand {
  @Parameters(paramLabel = "PROBLEM|TABLE", description = "A problem file, or a table.")
  private Path file;

  @Mixin private SetOption overrides;
  @Mixin private Threads threads;

  @Option(names = "--json", description = "Prints the report as one JSON object.")
  private boolean json;

  CheckCommand(Terminal terminal) {
    super(terminal);
  }

  @Override
  public Integer call() throws IOException {
    Report report = check().threads(threads.count()).run();
    boolean passed = report.verdict() != Verdict.FAIL;
    if (json) {
      Map<String, Object> summary = new LinkedHashMap<>();
      summary.put("verdict", report.verdict().label());
      summary.put("passed", passed);
      summary.put("note", Assumptions.CAVEAT);
      summary.put("checks", report.findings().stream().map(CheckCommand::asMap).toList());
      terminal.printJson(summary);
    } else {
      terminal.out().write(report.toString());
    }
    return passed ? ExitStatus.DONE : ExitStatus.UNSAFE;
  }

  private Check check() throws IOException {
    if (!Inputs.isTable(file)) {
      return Check.of(overrides.load(file));
    }
    overrides.requireNone(file);
    return Check.of(Inputs.table(file));
  }

  private static Map<String, Object> asMap(Finding finding) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", finding.name());
    entry.put("verdict", finding.verdict().label());
    entry.put("summary", finding.summary());
    entry.put("figures", finding.figures());
    entry.put("state", finding.state());
    entry.put("advice", finding.advice());
    return entry;
  }
}
