package foreguard.internal.fit;

import foreguard.internal.output.Numbers;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.hipparchus.exception.MathRuntimeException;

/** A whole fit: choosing the constants, ruling out a mislabelled log, and estimating. */
public final class Identification {
  /** The filter keeps a gain for each row and pair of states. */
  private static final long MOST_GAINS = 30_000_000;

  private static final int CONFIRMING_ROWS = 3000;

  public final Log log;
  public final Findings findings;

  /** The reason for each constant of f that keeps its value. */
  public final Map<String, String> held;

  /** Groups that no log could tell apart. The last of each is held. */
  public final List<List<String>> redundant;

  private final FreeModel model;
  private final BooleanSupplier cancelled;

  /** Fits the picked constants, or else all that make sense, but none of the fixed ones. */
  public Identification(
      ProblemDefinition problem,
      Log log,
      Collection<String> picked,
      Collection<String> fixed,
      BooleanSupplier cancelled) {
    this.log = log;
    this.cancelled = cancelled;
    var choice = new ConstantChoice(problem, picked, fixed);
    model = choice.model;
    held = choice.held;
    redundant = choice.redundant;
    long mostRows = MOST_GAINS / (long) Math.pow(model.stateCount + 4, 2);
    if (log.size() > mostRows) {
      throw error(
          "it has over the limit of "
              + mostRows
              + " rows for this model. Keep a lively part of it");
    }
    if (log.period > problem.horizon()) {
      throw error(
          "its rows are %s apart, more than the problem's horizon of %s, so the times seem to be in %s. Give them in seconds, with a row for each control period"
              .formatted(
                  Numbers.brief(log.period),
                  Numbers.brief(problem.horizon()),
                  log.period < 500
                      ? "milliseconds"
                      : log.period < 5e5 ? "microseconds" : "nanoseconds"));
    }
    Optional<Findings> own = fit(log);
    if (!isSound(own)) {
      refuseIfMislabelled(own);
    }
    findings =
        own.orElseThrow(
            () ->
                error(
                    "the model's rates are not finite at many of its rows. Check the columns' names and units"));
  }

  private void refuseIfMislabelled(Optional<Findings> own) {
    List<String> names = model.problem.model().variableNames();
    double[] unknowns = own.map(Findings::credibleUnknowns).orElse(model.stated);
    List<Reading> readings = new ArrayList<>(new Mislabels(model, log, unknowns).candidates());
    if (own.filter(found -> found.delay.value() < log.period / 4).isPresent()) {
      readings.add(Reading.asLabelled(names.size()).late(model.stateCount));
    }
    for (Reading reading : readings) {
      if (isSound(fit(reading.of(log, 0, Math.min(log.size(), CONFIRMING_ROWS))))) {
        throw error(
            "the model explains it only if " + String.join(". And ", reading.faults(names)));
      }
    }
  }

  /** Returns nothing if the model or the filter overflows on this log. */
  private Optional<Findings> fit(Log rows) {
    try {
      var spikes = new Spikes(model, rows);
      var estimate = Estimate.of(new Replay(model, spikes.cleaned), cancelled);
      boolean finite =
          estimate.filter.failures < rows.size() / 4
              && Double.isFinite(estimate.filter.logLikelihood)
              && Arrays.stream(estimate.errors).allMatch(error -> error > 0 && error < 1e50);
      return finite ? Optional.of(new Findings(estimate, spikes)) : Optional.empty();
    } catch (MathRuntimeException overflow) {
      return Optional.empty();
    }
  }

  private static boolean isSound(Optional<Findings> fit) {
    return fit.filter(found -> found.unexplained.isEmpty() && found.plausible).isPresent();
  }

  private InvalidInputException error(String causeAndFix) {
    return new InvalidInputException(log.source + ": " + causeAndFix + ".");
  }

  /**
   * Returns, by state and row, the measurement less the fitted model; NaN where that is unknown.
   */
  public double[][] errors() {
    return findings.misfit.errors;
  }

  /** Returns the same for the stated constants, with no delay. */
  public double[][] statedErrors() {
    return new Misfit(findings.estimate, model.stated, findings.spikes).errors;
  }
}
