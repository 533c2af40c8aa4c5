package foreguard.internal.derive;

import static foreguard.internal.domain.ReportText.sentence;

import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.domain.Digits;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.RobotDefinition;
import foreguard.internal.problem.RobotDescription;
import foreguard.internal.problem.Rules;
import foreguard.internal.terminal.JointBraking;
import java.util.ArrayList;
import java.util.List;

/** Chooses the settings that a robot's problem leaves out. All follow from its time to stop. */
final class RobotSettings {
  /** The horizon is at least this long, and this many times the time to stop. */
  private static final double LEAST_HORIZON = 0.5;

  private static final double ROOM = 1.25;
  private static final int STEPS = 25;

  /** A torque that is held for longer than this no longer gives the acceleration that it should. */
  private static final double LONGEST_TORQUE = 0.02;

  private final ProblemDraft given;
  private final RobotDefinition robot;
  private final List<String> notes = new ArrayList<>();

  RobotSettings(ProblemDraft given) {
    this.given = given;
    robot = given.model.robot().orElseThrow();
  }

  /** Refuses what a robot has no use for. */
  static void check(ProblemDraft given) {
    Rules.require(
        !given.hasTerminalSet() || NoTerminalSet.is(given.terminalSet),
        "terminal",
        "a robot runs without the solver, and its plans end at rest; remove this key");
    Rules.require(
        given.fallback.isEmpty(),
        "fallback",
        "a robot's fallback is to brake; remove this key, and set how hard by max_acceleration");
  }

  /** Returns a line for each choice. */
  List<String> notes() {
    return notes;
  }

  ProblemDraft choose() {
    ProblemDraft draft = given.copy();
    var braking = new JointBraking(given.model);
    describe(braking);
    draft.terminalSet = List.of(NoTerminalSet.NEVER);
    if (!given.hasRate()) {
      draft.gamma(0);
    }
    if (!given.states("horizon")) {
      draft.horizon = Digits.up(Math.max(LEAST_HORIZON, ROOM * braking.time()));
      draft.state("horizon");
      notes.add(sentence("horizon: %s, which leaves the time to stop.", draft.horizon));
    }
    if (!given.states("steps")) {
      boolean byTorque = robot.control() == RobotDefinition.Control.TORQUE;
      // An unknown load throws a light wrist about until the next knot's feedback.
      boolean isLoadKnown = given.model.writtenRates().equals(given.model.parametricRates());
      double longest = isLoadKnown ? LONGEST_TORQUE : LONGEST_TORQUE / 2;
      draft.steps = Math.max(STEPS, byTorque ? (int) Math.ceil(draft.horizon / longest) : 0);
      draft.state("steps");
      notes.add(sentence("steps: %s. A plan holds each input for one of them.", draft.steps));
    }
    return draft;
  }

  private void describe(JointBraking braking) {
    RobotDescription description = robot.description();
    notes.add(
        sentence(
            "robot: the states are %s, and the inputs are %s.",
            String.join(", ", given.model.stateNames()),
            String.join(", ", given.model.inputNames())));
    for (int j = 0; j < description.joints().size(); j++) {
      if (Double.isInfinite(description.joints().get(j).speed())) {
        notes.add(
            sentence(
                "robot: the URDF does not limit the speed of %s, so it is kept within %s.",
                robot.positions().get(j), robot.speedLimit(j)));
      }
    }
    robot.warning().ifPresent(warning -> notes.add("robot: " + warning + "."));
    notes.add(
        braking.time() == 0
            ? "fallback: when in doubt, the robot stops."
            : sentence(
                "fallback: when in doubt, the robot brakes along its path. From full speed that takes %s s.",
                Digits.up(braking.time())));
    notes.add("terminal: none, so every plan must end at rest.");
  }
}
