#include <gtest/gtest.h>

#include "ipopt/ipopt_solver.hpp"
#include "quadratic_problem.hpp"

namespace foreguard {
namespace {

class Mumps : public testing::Test {
 protected:
  static CallOptions withMumps() {
    CallOptions options;
    options.useMumps = true;
    return options;
  }

  void expectToSolve(IpoptSolver& solver) const {
    ASSERT_EQ(solver.solveCold(state, &input, 1, Guess::kSimulated, never), IpoptOutcome::kSolved);
    EXPECT_NEAR(solver.solution(state).stages[problem.stateCount], state[0] - 0.18, 1e-4);
  }

  const Transcription problem = driftProblem();
  const double state[2] = {1, 0};
  const double input = 0;
  const StopState never;
  IpoptSolver mumps{problem, baseline::kernels(), withMumps()};
};

TEST_F(Mumps, SolvesAfterAFirstSolveThatNeededNoFactorisation) {
  IpoptSolver riccati(problem, baseline::kernels(), {});
  expectToSolve(riccati);
  Path optimum = riccati.solution(state);
  optimum.converged = true;
  ASSERT_EQ(mumps.solveFrom(optimum, never), IpoptOutcome::kSolved);
  ASSERT_EQ(mumps.iterations(), 0);

  expectToSolve(mumps);
}

TEST_F(Mumps, SolvesAfterAFirstSolveThatWasStoppedAtOnce) {
  StopState stop;
  stop.raise();
  EXPECT_THROW(mumps.solveCold(state, &input, 1, Guess::kSimulated, stop), Stopped);

  expectToSolve(mumps);
}

}  // namespace
}  // namespace foreguard
