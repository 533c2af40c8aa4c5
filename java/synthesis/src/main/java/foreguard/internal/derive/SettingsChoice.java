package foreguard.internal.derive;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.KeptLevel;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.domain.Digits;
import foreguard.internal.expr.Inequality;
import foreguard.internal.expr.Node;
import foreguard.internal.file.SettingException;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.VariableMap;
import foreguard.internal.terminal.Machine;
import foreguard.internal.terminal.SampledGap;
import foreguard.internal.terminal.TerminalDesign;
import foreguard.runtime.internal.model.Horizon;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Chooses the settings that a draft leaves out, each from the one before: F and delta from the
 * fallback, the horizon from the time to F, the steps from f, and gamma from delta and the horizon.
 */
final class SettingsChoice {
  /** A safe route is often longer than the fastest, and samples miss the slowest state. */
  private static final double DETOUR = 1.25;

  /** The share of its bound, delta / T, that gamma takes. */
  private static final double RATE = 0.8;

  /** Value iteration raises H to 0.8 delta, so there delta - gamma T must be higher. */
  private static final double DISTURBED_RATE = 0.15;

  /** The quickest state should take so many steps to cross its range. */
  private static final double STEPS_TO_CROSS = 5;

  private static final int LEAST_STEPS = 20;
  private static final int USUAL_STEPS = 40;
  private static final int DISTURBED_STEPS = 50;
  private static final int MOST_STEPS = 100;

  /** Among clouds, delta is at most this share of the body's length. */
  private static final double OF_BODY = 0.4;

  /** The user's settings, with a sample for each cloud. */
  private final ProblemDraft given;

  private final double bodyLength;
  private final Machine machine;
  private final Map<String, String> notes = new LinkedHashMap<>();

  SettingsChoice(ProblemDraft written) {
    given = withFormulas(written, formula -> SampledGap.in(formula, written.model));
    bodyLength = SampledGap.bodyLength(written.constraint(), written.model);
    ProblemDraft probe = given.copy();
    probe.terminalSet = List.of(Inequality.atLeast(given.constraint(), 0));
    probe.equilibrium = Map.of();
    probe.confined = List.of();
    probe.horizon = given.states("horizon") ? given.horizon : 1;
    probe.steps = given.states("steps") ? given.steps : 1;
    probe.saturate = false;
    if (!given.states("substeps")) {
      probe.substeps(1);
    }
    if (!given.hasRate()) {
      probe.gamma(0);
    }
    ProblemDefinition plain = ProblemAssembler.build(probe);
    if (plain.dependsOnTime() && !given.states("horizon")) {
      probe.horizon = new Machine(plain, List.of()).slowest();
      plain = ProblemAssembler.build(probe);
    }
    machine = new Machine(plain, given.confined);
  }

  /** Returns a line for each choice. */
  List<String> notes() {
    return notes.entrySet().stream().map(note -> note.getKey() + ": " + note.getValue()).toList();
  }

  ProblemDraft choose() {
    ProblemDraft full = choose(0);
    double needed = full.gamma.orElse(0) * full.argminTime.orElse(full.horizon) / RATE;
    boolean isTooLow = !given.hasTerminalSet() && given.delta.isEmpty() && given.hasRate();
    // A higher delta takes longer to reach, which asks for a higher one still.
    for (int n = 0; n < 2 && isTooLow && needed * RATE >= full.delta.orElseThrow(); n++) {
      full = choose(1.25 * needed);
      needed = full.gamma.orElse(0) * full.argminTime.orElse(full.horizon) / RATE;
    }
    return withFormulas(full, SampledGap::undo);
  }

  private static ProblemDraft withFormulas(ProblemDraft draft, UnaryOperator<Node> change) {
    ProblemDraft changed = draft.copy();
    changed.constraint = change.apply(draft.constraint());
    changed.terminalSet = SampledGap.onSides(draft.terminalSet, change);
    return changed;
  }

  private ProblemDraft choose(double leastDelta) {
    ProblemDraft draft = given.copy();
    if (!given.hasRate()) {
      draft.gamma(0);
    }
    time(draft, given.states("horizon") ? given.horizon : spans().findFirst().orElseThrow());
    Optional<DoubleSupplier> reachTime = Optional.empty();
    if (NoTerminalSet.is(given.terminalSet)) {
      reachTime = Optional.of(deriveForFallback(draft));
    } else if (!given.hasTerminalSet()) {
      reachTime = Optional.of(deriveTerminalSet(draft, leastDelta).reachTime());
    } else if (!given.equilibrium.isEmpty()) {
      draft = ProblemAssembler.build(draft).draft();
      note("terminal", "a level set of a regulator's cost, round the equilibrium.");
    } else if (given.delta.isEmpty() && !given.hasRate()) {
      draft.delta = OptionalDouble.of(KeptLevel.of(unsaturated(draft)));
      note(
          "delta",
          "%s, a little below the least h that can be kept from the terminal set.",
          draft.delta.orElseThrow());
    }
    if (!given.states("horizon")) {
      double longest =
          reachTime.isPresent() ? reachTime.get().getAsDouble() : ReachTime.of(unsaturated(draft));
      time(draft, Digits.up(Math.max(DETOUR * longest, draft.horizon / 4)));
      note(
          "horizon",
          "%s. The slowest state found needs %s to %s.",
          draft.horizon,
          Digits.up(longest),
          NoTerminalSet.is(given.terminalSet) ? "settle" : "reach the terminal set");
    }
    if (!given.states("steps")) {
      note(
          "steps",
          "%s. The quickest state crosses its range in about %s.",
          draft.steps,
          Digits.up(machine.quickest()));
    }
    if (!given.hasRate()) {
      double share = draft.model.isDisturbed() ? DISTURBED_RATE : RATE;
      draft.gamma(Digits.down(share * draft.delta.orElse(0) / draft.horizon));
      note(
          "gamma",
          "%s, which is valid since it is below delta / horizon.",
          draft.gamma.orElseThrow());
    }
    return draft;
  }

  private static ProblemDefinition unsaturated(ProblemDraft draft) {
    ProblemDraft plain = draft.copy();
    plain.saturate = false;
    return ProblemAssembler.build(plain);
  }

  /**
   * Takes the fallback and the sizes that would come with F, but not F. Returns the time to settle,
   * which is a guess if no F can be derived.
   */
  private DoubleSupplier deriveForFallback(ProblemDraft draft) {
    DoubleSupplier time;
    try {
      time = deriveTerminalSet(draft, 0).reachTime();
    } catch (SettingException noSet) {
      time = () -> spans().findFirst().orElseThrow();
    }
    draft.terminalSet = given.terminalSet;
    note("terminal", "none, so every plan must end in a steady motion of the fallback.");
    return time;
  }

  private TerminalDesign.Result deriveTerminalSet(ProblemDraft draft, double leastDelta) {
    List<Horizon> paces = spans().mapToObj(this::pace).toList();
    TerminalDesign.Result found =
        TerminalDesign.of(machine, paces, given.delta, leastDelta, OF_BODY * bodyLength);
    draft.terminalSet = found.relations();
    draft.delta = OptionalDouble.of(found.delta());
    draft.reachesAtEnd = given.reachesAtEnd || !given.states("reach");
    if (given.fallback.isEmpty()) {
      VariableMap law = VariableMap.IDENTITY;
      for (int j = 0; j < found.law().size(); j++) {
        law = law.and(given.model.inputs().get(j), found.law().get(j));
      }
      draft.fallback = Optional.of(law);
      note("fallback", "when in doubt, the machine %s.", found.motion());
    }
    note(
        "terminal",
        "the states at which it all but %s, with room to keep h >= delta for ever.",
        found.motion().replace("comes to rest", "rests"));
    if (given.delta.isEmpty()) {
      note("delta", "%s, which most of the allowed states exceed.", found.delta());
    }
    // The solver's tolerance is in the units of h.
    double tolerance =
        Math.max(found.delta() / 1000, Math.min(found.delta() / 10, draft.tolerance));
    if (!given.states("tolerance") && tolerance != draft.tolerance) {
      draft.tolerance = Digits.down(tolerance);
      draft.state("tolerance");
      note("tolerance", "%s, to suit the size of h.", draft.tolerance);
    }
    return found;
  }

  /** Returns the times in which a fallback may settle, from a brisk one to a very slow one. */
  private DoubleStream spans() {
    double brisk =
        Math.min(1.5 * machine.slowest(), USUAL_STEPS * machine.quickest() / STEPS_TO_CROSS);
    return DoubleStream.of(brisk, Math.max(4 * brisk, 2 * machine.slowest())).map(Digits::up);
  }

  private Horizon pace(double length) {
    int steps = steps(length);
    return new Horizon(length, steps, machine.substeps(length / steps));
  }

  private int steps(double horizon) {
    double wanted = Math.ceil(horizon * STEPS_TO_CROSS / machine.quickest());
    return (int)
        Math.max(
            LEAST_STEPS, Math.min(wanted, Math.max(USUAL_STEPS, Math.min(MOST_STEPS, wanted / 3))));
  }

  /** Sets the horizon, and the steps that go with it. */
  private void time(ProblemDraft draft, double horizon) {
    draft.horizon = horizon;
    draft.state("horizon");
    if (!given.states("steps")) {
      // Value iteration holds each input and disturbance for a step or two, and misses the rest.
      draft.steps =
          draft.model.isDisturbed() ? Math.max(DISTURBED_STEPS, steps(horizon)) : steps(horizon);
      draft.state("steps");
      if (!given.states("substeps")) {
        draft.substeps(machine.substeps(horizon / draft.steps));
        draft.state("substeps");
      }
    }
  }

  private void note(String key, String format, Object... arguments) {
    notes.put(key, sentence(format, arguments));
  }
}
