package foreguard.internal.online;

import foreguard.internal.expr.Node;
import foreguard.internal.problem.ParametricForm;
import foreguard.internal.problem.ProblemDefinition;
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
public final class RobotFallback {
  /** A plan may take this many times the time to stop, as where the efforts run out. */
  private static final double LONGER = 2;

  /** So many more knots let the last errors die away. */
  private static final int SETTLING = 12;

  private RobotFallback() {}

  static Fallback of(
      ParametricForm form, ProblemTapes tapes, Model model, PlanTiming timing, double[][] norm) {
    var braking = new JointBraking(form.model());
    double hold = timing.span() * timing.period();
    Tape law = law(form, braking, Node.constant(hold), List.of());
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

  /** Returns a fallback whose law takes one more argument: the time for which its input is held. */
  public static Fallback forAnyPeriod(Fallback timed, ProblemDefinition problem) {
    ParametricForm form = problem.parametricForm();
    Node hold = Node.variable("<hold>");
    return new Fallback(
        law(form, new JointBraking(form.model()), hold, List.of(hold)),
        timed.roles(),
        timed.span(),
        timed.knots(),
        timed.reach(),
        timed.rests(),
        timed.trim(),
        timed.braking());
  }

  private static Tape law(ParametricForm form, JointBraking braking, Node hold, List<Node> more) {
    List<Node> errors =
        IntStream.range(0, 2 * form.model().inputNames().size())
            .mapToObj(j -> Node.variable("<error " + j + ">"))
            .toList();
    return Tapes.compile(
        Stream.of(form.model().states(), form.parameters().keySet(), errors, more)
            .<Node>flatMap(part -> part.stream())
            .toList(),
        braking.law(hold, errors));
  }
}
