package foreguard.internal.verify;

import foreguard.OnlineFilter;
import foreguard.Problem;
import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.NoTerminalSet;
import foreguard.internal.loop.CloudReadings;
import foreguard.internal.loop.OnlineSetup;
import foreguard.internal.problem.ProblemDefinition;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.problem.SolverOptions;
import foreguard.internal.solver.CompiledProblem;
import foreguard.internal.solver.NodeSolver;
import foreguard.internal.solver.StopSignal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The barrier of an online filter at the time 0, from which its runs' starts are chosen. */
interface StartValues extends AutoCloseable {
  /** A brief search gives a lower bound on H, which is all that a start needs. */
  double EFFORT = 0.25;

  double at(double[] state);

  @Override
  void close();

  /** Returns what opens them for one thread, in a setup of this problem or a variant. */
  static Function<OnlineSetup, StartValues> of(Problem problem) {
    ProblemDefinition definition = problem.definition();
    if (NoTerminalSet.isIn(definition) || !definition.clouds().isEmpty()) {
      return setup -> {
        OnlineFilter filter = OnlineFilter.builder(problem).simulated().build();
        parameters(setup).forEach(filter::set);
        return new OfFilter(filter, setup);
      };
    }
    ProblemDraft unsaturated = definition.variant(definition.model(), definition.parametricForm());
    CompiledProblem compiled = CompiledProblem.varying(ProblemAssembler.build(unsaturated));
    SolverOptions own = definition.options();
    var options = new SolverOptions(own.tolerance(), EFFORT * own.effort(), own.usesMumps());
    return setup -> {
      var solver = new NodeSolver(compiled);
      solver.setParameters(
          Stream.concat(Stream.of(0.0), parameters(setup).values().stream())
              .mapToDouble(value -> value)
              .toArray());
      return new OfSolver(solver, options, new StopSignal());
    };
  }

  private static Map<String, Double> parameters(OnlineSetup setup) {
    Map<String, Double> parameters = new LinkedHashMap<>(setup.problem().model().parameters());
    setup.signals().forEach((name, signal) -> parameters.put(name, signal.at(0)));
    return parameters;
  }

  /** A filter's own value, among the points that its sensors see from the state. */
  record OfFilter(OnlineFilter filter, OnlineSetup setup) implements StartValues {
    @Override
    public double at(double[] state) {
      int inputs = setup.problem().model().inputs().size();
      filter.reset();
      new CloudReadings(setup, 0).at(0, state, state).forEach(filter::set);
      filter.step(0, state, new double[inputs], new double[inputs]);
      return filter.value();
    }

    @Override
    public void close() {
      filter.close();
    }
  }

  /** H. */
  record OfSolver(NodeSolver solver, SolverOptions options, StopSignal never)
      implements StartValues {
    @Override
    public double at(double[] state) {
      return solver.solvePoints(state, null, options, never).values()[0];
    }

    @Override
    public void close() {
      solver.close();
      never.close();
    }
  }
}
