#include "ipopt/riccati.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <tuple>
#include <vector>

namespace foreguard {
namespace {

using Vector = std::vector<double>;

/** Gauss-Jordan elimination with partial pivoting. The last column is the right-hand side. */
Vector solveDense(std::vector<Vector> rows) {
  const std::size_t size = rows.size();
  for (std::size_t at = 0; at < size; ++at) {
    const auto first = rows.begin() + static_cast<std::ptrdiff_t>(at);
    std::iter_swap(first, std::max_element(first, rows.end(), [at](const Vector& a, const Vector& b) {
                     return std::abs(a[at]) < std::abs(b[at]);
                   }));
    for (std::size_t i = 0; i < size; ++i) {
      const double factor = i == at ? 0 : rows[i][at] / rows[at][at];
      for (std::size_t j = at; factor != 0 && j <= size; ++j) {
        rows[i][j] -= factor * rows[at][j];
      }
    }
  }
  Vector solution;
  for (std::size_t i = 0; i < size; ++i) {
    solution.push_back(rows[i][size] / rows[i][i]);
  }
  return solution;
}

/** One random problem, written both into a Riccati solver and as a dense KKT matrix. */
class RandomProblem {
 public:
  RandomProblem(int states, int inputs, int steps, double softShare)
      : riccati(states, inputs, steps),
        states_(states),
        width_(states + 1 + inputs),
        steps_(steps),
        primals_(steps * width_ + states + 1) {
    // After z come the multipliers: of the dynamics, of s_{k+1} = s_k, and of x_0 = 0.
    const int size = primals_ + steps * states + steps + states;
    dense.assign(size, Vector(size + 1));
    slopes.resize(primals_ + inputs);
    for (int k = 0; k <= steps; ++k) {
      addCost(k);
    }
    for (int k = 0; k < steps; ++k) {
      addStep(k, softShare);
    }
    for (int i = 0; i < states; ++i) {
      couple(size - states + i, i, 1);
    }
  }

  int primals() const { return primals_; }

  Riccati riccati;
  std::vector<Vector> dense;
  Vector slopes;
  Vector gaps;

 private:
  double draw() { return std::uniform_real_distribution<double>(-1, 1)(random_); }

  void couple(int i, int j, double entry) { dense[i][j] = dense[j][i] = entry; }

  void addCost(int k) {
    for (int i = 0, at = k * width_; i < width_ && at + i < primals_; ++i) {
      for (int j = 0; j <= i; ++j) {
        couple(at + i, at + j, riccati.hessian(k, i, j) = draw() + (i == j ? width_ + 1 : 0));
      }
      slopes[at + i] = draw();
      dense[at + i].back() = -slopes[at + i];
    }
  }

  void addStep(int k, double softShare) {
    for (int i = 0; i < states_; ++i) {
      const int row = primals_ + k * states_ + i;
      for (int j = 0; j < width_; ++j) {
        couple(row, k * width_ + j, riccati.dynamics(k, i, j) = draw());
      }
      couple(row, (k + 1) * width_ + i, -1);
      riccati.softness(k, i) = std::abs(draw()) < softShare ? std::abs(draw()) : 0;
      couple(row, row, -riccati.softness(k, i));
      gaps.push_back(draw());
      dense[row].back() = -gaps.back();
    }
    const int carry = primals_ + steps_ * states_ + k;
    couple(carry, k * width_ + states_, 1);
    couple(carry, (k + 1) * width_ + states_, -1);
  }

  int states_;
  int width_;
  int steps_;
  int primals_;
  std::mt19937_64 random_{7};
};

/** States, inputs, steps, and the share of the dynamics' rows that are soft. */
class Shapes : public testing::TestWithParam<std::tuple<int, int, int, double>> {};

TEST_P(Shapes, MatchADenseSolve) {
  auto problem = std::make_from_tuple<RandomProblem>(GetParam());
  const Vector expected = solveDense(problem.dense);

  ASSERT_TRUE(problem.riccati.factor());
  for (int repeat = 0; repeat < 2; ++repeat) {
    Vector found = problem.slopes;
    Vector multipliers = problem.gaps;
    problem.riccati.solve(found.data(), multipliers.data());
    found.resize(problem.primals());
    found.insert(found.end(), multipliers.begin(), multipliers.end());
    for (std::size_t i = 0; i < found.size(); ++i) {
      ASSERT_NEAR(found[i], expected[i], 1e-8 * (1 + std::abs(expected[i]))) << "unknown " << i;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Riccati, Shapes,
                         testing::Combine(testing::Values(1, 3, 6), testing::Values(0, 1, 3), testing::Values(1, 7),
                                          testing::Values(0.0, 0.5, 1.0)));

TEST(Riccati, RefusesAProblemThatIsConcaveInAnInput) {
  RandomProblem problem(3, 2, 5, 0);
  problem.riccati.hessian(2, 5, 5) = -1e6;
  EXPECT_FALSE(problem.riccati.factor());
}

TEST(Riccati, AcceptsConcavityOnlyWhereTheDynamicsAllowNoMovement) {
  for (const double softness : {0, 1}) {
    Riccati riccati(1, 0, 1);
    riccati.hessian(0, 1, 1) = 1;
    riccati.hessian(1, 0, 0) = -5;
    riccati.softness(0, 0) = softness;
    EXPECT_EQ(riccati.factor(), softness == 0);
  }
}

}  // namespace
}  // namespace foreguard
