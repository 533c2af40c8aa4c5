package foreguard.internal.diagnosis;

import static foreguard.ExampleFiles.meaning;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.LinearSolver;
import foreguard.Objective;
import foreguard.Problem;
import foreguard.check.Cases;
import foreguard.internal.assembly.ProblemAssembler;
import foreguard.internal.assumption.ProblemVariants;
import foreguard.internal.assumption.VariantSolver;
import foreguard.internal.problem.ProblemDraft;
import foreguard.internal.solver.Solution;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProblemVariantsTest {
  private final Problem disc = Problem.parse(Cases.DISC);

  @Test
  void theBarrierKeepsAllButWhatCheapensATable() {
    Problem plain =
        disc.toBuilder()
            .constant("r", 2)
            .argminTime(1)
            .checksPerStep(2)
            .effort(3)
            .linearSolver(LinearSolver.MUMPS)
            .build();
    Problem cheap =
        plain.toBuilder().saturate(true).objective(Objective.P_NORM).p(20).offset(5).build();

    assertThat(meaning(ProblemAssembler.build(ProblemVariants.barrier(cheap.definition()))))
        .isEqualTo(meaning(plain));
  }

  @Test
  void aClockNeedsNoGridAndNoFreeName() {
    Problem crowded = disc.toBuilder().constant("clock", 1).constant("speed", 1).build();
    ProblemDraft variant = ProblemVariants.minimumTime(crowded.definition(), 1);
    assertThatThrownBy(ProblemAssembler.build(variant).model()::grid)
        .hasMessageContaining("no grid");

    Solution path = new VariantSolver(variant, 1).at(List.<double[]>of(new double[3])).get(0);
    assertThat(-path.value / ProblemVariants.HORIZON_SCORE * disc.horizon())
        .isCloseTo(4 / Math.sqrt(2), within(0.02));
  }

  @Test
  void aWitnessLeadsToTheLeastTimeOfItsBranch() {
    List<double[]> starts =
        IntStream.range(0, 40).mapToObj(i -> new double[] {1 + i / 20.0, 0.5}).toList();
    var barrier = new VariantSolver(ProblemVariants.barrier(disc.definition()), 1);
    List<double[]> inputs = barrier.at(starts).stream().map(ProblemVariants::atFullSpeed).toList();

    double[] bounds =
        new VariantSolver(ProblemVariants.minimumTime(disc.definition(), 1), 1)
            .lowerBounds(ProblemVariants.withClock(starts), inputs);

    assertThat(bounds).hasSize(starts.size());
    for (int i = 0; i < bounds.length; i++) {
      double x = starts.get(i)[0];
      double time = -bounds[i] / ProblemVariants.HORIZON_SCORE * disc.horizon();
      assertThat(List.of(diagonalTime(x, 0.5), diagonalTime(x, -0.5)))
          .anyMatch(least -> time > least - 1e-4 && time < least + 0.02);
    }
  }

  /** Each diagonal is a branch. This solves (x + t)^2 + (y + t)^2 = 16. */
  private static double diagonalTime(double x, double y) {
    return (Math.sqrt(32 - (x - y) * (x - y)) - x - y) / 2;
  }
}
