package foreguard.cli;

import foreguard.check.Check;
import foreguard.check.Finding;
import foreguard.check.Report;
import foreguard.check.Verdict;
import foreguard.cli.input.FileKinds;
import foreguard.internal.assumption.Assumptions;
import foreguard.internal.output.Json;
import java.io.IOException;
import java.nio.file.Path;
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

  @Override
  void run() throws IOException {
    Check check =
        FileKinds.isTable(file) ? Check.of(overrides.table(file)) : Check.of(overrides.load(file));
    Report report = check.threads(threads.count()).run();
    unsafe = report.verdict() == Verdict.FAIL;
    if (json) {
      var summary = new Json();
      summary.put("verdict", report.verdict().label());
      summary.put("passed", !unsafe);
      summary.put("note", Assumptions.CAVEAT);
      summary.put("checks", report.findings().stream().map(CheckCommand::asJson).toList());
      terminal.print(summary.text());
    } else {
      terminal.out().write(report.toString());
    }
  }

  private static Json asJson(Finding finding) {
    var entry = new Json();
    entry.put("name", finding.name());
    entry.put("verdict", finding.verdict().label());
    entry.put("summary", finding.summary());
    entry.put("figures", finding.figures());
    entry.put("state", finding.state());
    entry.put("advice", finding.advice());
    return entry;
  }
}
