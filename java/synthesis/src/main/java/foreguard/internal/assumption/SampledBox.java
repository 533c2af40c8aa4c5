package foreguard.internal.assumption;

import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.domain.Domain;
import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.problem.Parameters;
import foreguard.internal.problem.ProblemDefinition;
import java.util.List;
import java.util.stream.Stream;

/** Lets the checks sample a problem that has no table because it uses the time. */
public final class SampledBox {

  private SampledBox() {}

  /** Returns the problem with any time as its last state, from 0 to the horizon. */
  public static ProblemDefinition withoutTime(ProblemDefinition problem) {
    if (!problem.dependsOnTime()) {
      return problem;
    }
    ModelDefinition model = problem.model();
    var times = new Domain.Range(Parameters.TIME, 0, problem.horizon(), false);
    ModelDefinition clocked =
        model.extended(
            model.stateBox().plus(List.of(times)),
            model.inputBox(),
            Stream.concat(model.rates().stream(), Stream.of(Node.constant(1))).toList());
    return ProblemAssembler.build(problem.variant(clocked, problem.fixedForm()));
  }
}
