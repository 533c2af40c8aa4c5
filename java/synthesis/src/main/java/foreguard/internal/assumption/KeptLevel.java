package foreguard.internal.assumption;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.domain.Digits;
import foreguard.internal.domain.ReportText;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.Rules;
import foreguard.internal.solver.Solution;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Measures delta for a terminal set that the user wrote: the h that can be kept from its edge. */
public final class KeptLevel {
  private static final int EDGE_STATES = 32;
  private static final double SAFETY = 0.9;

  private KeptLevel() {}

  public static double of(ProblemDefinition given) {
    ProblemDefinition problem = SampledBox.withoutTime(given);
    var set = new TerminalSamples(problem, List.of());
    List<double[]> states = new ArrayList<>(set.edge(EDGE_STATES));
    set.lowest().ifPresent(states::add);
    var region = new TerminalRegion(problem, set);
    states.addAll(region.isEmpty() ? List.of() : region.extremes(EDGE_STATES));
    Rules.require(
        !states.isEmpty(),
        "terminal.set",
        "no state of it was found; make its relations agree, or remove it to have it derived");
    Solution worst =
        new VariantSolver(ProblemVariants.keepClear(problem), 1)
            .at(states, (i, kept) -> set.level(kept.start) - kept.value).stream()
                .min(Comparator.comparingDouble(kept -> kept.value))
                .orElseThrow();
    Rules.require(
        worst.value > 0,
        "terminal.set",
        sentence(
            "h cannot be kept above 0 from %s in it, so no gamma is valid; move it away from the"
                + " constraint's edge, or remove it to have it derived",
            ReportText.state(ReportText.named(problem.model().stateNames(), worst.start))));
    return Digits.down(SAFETY * worst.value);
  }
}
