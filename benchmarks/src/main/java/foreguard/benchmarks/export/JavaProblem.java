package foreguard.benchmarks.export;

import foreguard.runtime.FilterStatus;
import foreguard.runtime.internal.constraint.ConstraintSet;
import foreguard.runtime.internal.constraint.TerminalSet;
import foreguard.runtime.internal.filter.FilterState;
import foreguard.runtime.internal.measured.DistanceMap;
import foreguard.runtime.internal.measured.PointCloud;
import foreguard.runtime.internal.online.FallbackGuide;
import foreguard.runtime.internal.online.LiveProblem;
import foreguard.runtime.internal.online.OnlineDesign;
import foreguard.runtime.internal.online.OnlineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Java's filter without the solver, and a second verifier on its h, which judges C's plans. */
final class JavaProblem {
  private final OnlineDesign design;
  private final OnlineState online;
  private final LiveProblem problem;
  private final Judge judge;
  private final int states;
  private final int inputs;
  private boolean modelChanges;

  JavaProblem(OnlineDesign design) {
    this.design = design;
    List<LiveProblem> made = new ArrayList<>();
    online =
        new OnlineState(
            design,
            live -> {
              made.add(live);
              return new FallbackGuide(live);
            });
    problem = made.get(0);
    var constraints = new ConstraintSet();
    constraints.add(problem.obstacle);
    judge = new Judge(design.filter(), problem.f, constraints, TerminalSet.NONE);
    states = design.tapes().states() - (design.tapes().isTimed() ? 1 : 0);
    inputs = design.plant().inputs().size();
  }

  void set(PointCloud cloud) {
    online.feed(cloud.name()).orElseThrow().offer(cloud);
    judge.verifier.changeWorld();
  }

  void set(DistanceMap map) {
    online.replace(map);
    judge.verifier.changeWorld();
  }

  void set(int parameter, double value) {
    online.set(parameter, value);
    judge.verifier.changeWorld();
    int first = design.tapes().f().inputCount() - problem.parameters.length;
    modelChanges |= design.tapes().f().dependsOn(first + 1 + parameter);
    if (modelChanges && !design.hasOwnFallback()) {
      judge.policy.orElseThrow().retrim(problem.f);
    }
  }

  /** Takes the step that C took, after which the plant gets the input that C chose. */
  Verdict step(double[] numbers, Answer c) {
    double time = numbers[0];
    double[] state = slice(numbers, 1, states);
    double[] baseline = slice(numbers, 1 + states, inputs);
    double[] timed = Arrays.copyOf(state, design.tapes().states());
    Arrays.fill(timed, states, timed.length, time);

    double[] input = new double[inputs];
    long began = System.nanoTime();
    FilterStatus status = online.step(time, state, baseline, input);
    long nanos = System.nanoTime() - began;
    FilterState own = online.guide().filterState();
    System.arraycopy(c.input(), 0, own.delayLine().input(own.delayLine().newest()), 0, inputs);

    int box = 1 + states + inputs;
    double bound =
        problem.h.lowerBound(
            slice(numbers, box, timed.length), slice(numbers, box + timed.length, timed.length));
    double[] readings = {problem.h.value(timed), bound, own.fallbackActs() ? 1 : 0, 0, 0, 0};
    Answer java = Answer.ofJava(status, nanos, readings, input, own.estimate(), states);
    tellJudge();
    boolean certified = judge.certifies(time, time, timed, baseline, c) && !online.isBlind();
    return new Verdict(c, java, c.status().isSafe(), certified);
  }

  private void tellJudge() {
    judge.predictor.effects().ifPresent(effects -> effects.setParameters(problem.parameters));
    judge.policy.orElseThrow().setParameters(problem.parameters);
    if (modelChanges) {
      judge.verifier.forget();
      judge.watcher.skip();
    }
    modelChanges = false;
  }

  private static double[] slice(double[] numbers, int from, int length) {
    return Arrays.copyOfRange(numbers, from, from + length);
  }
}
