package foreguard.check;

import foreguard.internal.assumption.Assumptions;
import foreguard.internal.diagnosis.FindingBuilder;
import foreguard.internal.domain.ReportText;
import foreguard.runtime.InvalidInputException;
import java.util.Comparator;
import java.util.List;

/** What a {@link Check} found. {@link #toString} is the report as the command line prints it. */
public final class Report {
  private static final int WIDTH = 100;
  private static final String INDENT = " ".repeat(22);

  private final String title;
  private final List<Finding> findings;
  private final String closing;

  Report(String title, List<FindingBuilder> findings, String closing) {
    this.title = title;
    this.findings = findings.stream().map(Report::complete).toList();
    this.closing = closing;
  }

  static Finding complete(FindingBuilder found) {
    Verdict unfailed = found.advice().isEmpty() ? Verdict.PASS : Verdict.WARN;
    Verdict verdict = found.hasFailed() ? Verdict.FAIL : unfailed;
    return new Finding(
        found.name, verdict, found.summary(), found.figures, found.state(), found.advice());
  }

  /** Returns the worst verdict of all findings. */
  public Verdict verdict() {
    return findings.stream().map(Finding::verdict).max(Comparator.naturalOrder()).orElseThrow();
  }

  /** Returns the findings, in the order in which faults are best mended. */
  public List<Finding> findings() {
    return findings;
  }

  /**
   * Returns the finding of this name.
   *
   * @throws InvalidInputException if there is none
   */
  public Finding finding(String name) {
    for (Finding finding : findings) {
      if (finding.name().equals(name)) {
        return finding;
      }
    }
    throw new InvalidInputException(
        "the report has no finding '%s'; it has %s"
            .formatted(name, findings.stream().map(Finding::name).toList()));
  }

  @Override
  public String toString() {
    var text = new StringBuilder(title).append("\n\n");
    for (Finding finding : findings) {
      String verdict =
          finding.verdict() == Verdict.PASS ? finding.verdict().label() : finding.verdict().name();
      wrap(text, "%s  %-15s ".formatted(verdict, finding.name()), finding.summary());
      if (finding.verdict() != Verdict.PASS) {
        if (!finding.state().isEmpty()) {
          wrap(text, INDENT, "Worst at " + ReportText.state(finding.state()));
        }
        wrap(text, INDENT, finding.advice());
      }
    }
    text.append('\n');
    wrap(text, "", "Result: " + verdict().label() + ". " + Assumptions.CAVEAT + closing);
    return text.toString();
  }

  private static void wrap(StringBuilder text, String lead, String paragraph) {
    String prefix = lead;
    String rest = paragraph;
    while (prefix.length() + rest.length() > WIDTH) {
      int space = rest.lastIndexOf(' ', WIDTH - prefix.length());
      if (space < 0) {
        break;
      }
      text.append(prefix).append(rest, 0, space).append('\n');
      prefix = " ".repeat(lead.length());
      rest = rest.substring(space + 1);
    }
    text.append(prefix).append(rest).append('\n');
  }
}
