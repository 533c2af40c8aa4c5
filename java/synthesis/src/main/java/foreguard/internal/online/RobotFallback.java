package foreguard.internal.online;

import foreguard.internal.expr.Node;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.symbolic.Tapes;
import foreguard.internal.terminal.JointBraking;
import foreguard.runtime.internal.fallback.Braking;
import foreguard.runtime.internal.fallback.Fallback;
import foreguard.runtime.internal.fallback.StateRoles;
import foreguard.runtime.internal.model.Model;
import foreguard.runtime.internal.model.PlanTiming;
import foreguard.runtime.internal.online.ProblemTapes;
import foreguard.runtime.internal.tape.Tape;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compiles a robot's fallback for the period of one filter. Its timing is known, and not tried. */
final class RobotFallback {
  /** A plan may take this many times the time to stop, as where the efforts run out. */
  private static final double LONGER = 2;

  /** So many more knots let the last errors die away. */
  private static final int SETTLING = 12;

  private RobotFallback() {}

  static Fallback of(
      ParametricForm form, ProblemTapes tapes, Model model, PlanTiming timing, double[][] norm) {
    var braking = new JointBraking(form.model());
    double hold = timing.span() * timing.period();
    List<Node> errors =
        IntStream.range(0, 2 * norm.length)
            .mapToObj(j -> Node.variable("<error " + j + ">"))
            .toList();
    Tape law =
        Tapes.compile(
            Stream.of(form.model().states(), form.parameters().keySet(), errors)
                .<Node>flatMap(part -> part.stream())
                .toList(),
            braking.law(hold, errors));
    return new Fallback(
        law,
        new StateRoles(model.states(), tapes.f(), Optional.of(law), tapes.isTimed()),
        timing.span(),
        PlanTiming.count(LONGER * braking.time(), hold) + SETTLING,
        timing.horizon(),
        true,
        Optional.empty(),
        Optional.of(new Braking(braking.decelerations(), norm)));
  }
}
