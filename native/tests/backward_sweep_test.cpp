#include "lanes/backward_sweep.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <utility>
#include <vector>

#include "quadratic_problem.hpp"
#include "search/random.hpp"

namespace foreguard::baseline {
namespace {

using Vector = std::vector<double>;

constexpr int kStates = 3;
constexpr int kInputs = 2;
constexpr int kSteps = 4;
constexpr int kCarried = kStates + 1;
constexpr int kWidth = kCarried + kInputs;
constexpr int kVariables = kSteps * kWidth + kCarried;

/** A linear system that grows by one unknown and one equation at a time. */
class DenseSystem {
 public:
  int add() { return size_++; }
  double& at(int row, int column) { return matrix_[row][column]; }
  double& right(int row) { return matrix_[row][kMost]; }

  /** Gauss-Jordan elimination with partial pivoting. */
  Vector solve() {
    for (int i = 0; i < size_; ++i) {
      for (int r = i + 1; r < size_; ++r) {
        if (std::abs(at(r, i)) > std::abs(at(i, i))) {
          std::swap(matrix_[r], matrix_[i]);
        }
      }
      for (int r = 0; r < size_; ++r) {
        const double factor = r == i ? 0 : at(r, i) / at(i, i);
        for (int c = i; factor != 0 && c <= kMost; ++c) {
          at(r, c) -= factor * at(i, c);
        }
      }
    }
    Vector solution;
    for (int i = 0; i < size_; ++i) {
      solution.push_back(right(i) / at(i, i));
    }
    return solution;
  }

 private:
  static constexpr int kMost = 80;
  std::vector<Vector> matrix_{kMost, Vector(kMost + 1, 0)};
  int size_ = kVariables;
};

/** Random quadratic dynamics and rows, and in each lane another random primal-dual point. */
class Sweep : public testing::Test {
 protected:
  double between(double low, double high) { return low + (high - low) * random.uniform(); }

  Quadratic draw(int size, double byLevel) {
    Quadratic function{0, Vector(size), Vector(size * size, 0)};
    for (int i = 0; i < size; ++i) {
      function.slope[i] = i == kStates ? byLevel : between(-1, 1);
      for (int j = 0; i != kStates && j <= i; ++j) {
        function.curvature[i * size + j] = function.curvature[j * size + i] = j == kStates ? 0 : between(-0.03, 0.03);
      }
    }
    return function;
  }

  Transcription transcribe() {
    Transcription result;
    result.stateCount = kStates;
    result.inputCount = kInputs;
    result.steps = kSteps;
    result.scoreRows = 2;
    result.reachAny = true;
    result.lower = {-1, -2};
    result.upper = {1, 4};
    result.quick = {blockOf(result, kCarried, step), blockOf(result, 0, last), blockOf(result, 0, terminal)};
    return result;
  }

  void fill(LaneArray& array, int lane, double low, double high) {
    for (Lanes& each : array) {
      each[lane] = between(low, high);
    }
  }

  void SetUp() override {
    point.anyOpen = true;
    for (int lane = 0; lane < kLanes; ++lane) {
      for (LaneArray* array : {&point.stages, &point.gaps, &point.costates, &point.rows}) {
        fill(*array, lane, -1, 1);
      }
      for (LaneArray* array : {&point.slack, &point.dual, &point.excess}) {
        fill(*array, lane, 0.5, 2);
      }
      point.mu[lane] = between(0.01, 0.1);
      point.damping[lane] = between(0, 0.5);
      point.openness[lane] = lane % 2 == 0 ? 0 : 0.7;
      point.reachStep[lane] = lane % (kSteps + 1);
      for (int i = 0; i < kCarried; ++i) {
        point.reached[i][lane] = point.stages[lane % (kSteps + 1) * kWidth + i][lane];
      }
    }
  }

  /** Adds an unknown multiplier y of sign * function at node k. `weight` is its present value. Returns y's place. */
  int addMultiplier(DenseSystem& system, const Quadratic& function, int k, int lane, double sign, double weight) const {
    const int y = system.add();
    for (int i = 0; i < function.size(); ++i) {
      double slope = function.slope[i];
      for (int j = 0; j < function.size(); ++j) {
        slope += function.bend(i, j) * point.stages[k * kWidth + j][lane];
        system.at(k * kWidth + i, k * kWidth + j) += sign * weight * function.bend(i, j);
      }
      system.at(k * kWidth + i, y) = sign * slope;
      system.at(y, k * kWidth + i) = slope;
    }
    return y;
  }

  /** row + change = slack - excess, with slack * dual = mu and excess * (price - dual) = mu, all linearised. */
  void addRow(DenseSystem& system, const Quadratic& function, int k, int r, int lane, double excess = 0) const {
    const double dual = point.dual[r][lane];
    const double room = kMissPrice - dual;
    const double mu = point.mu[lane];
    const double give = point.slack[r][lane] / dual + excess / room;
    const int y = addMultiplier(system, function, k, lane, -1, dual);
    system.at(y, y) = give;
    system.right(y) = mu / dual - (excess > 0 ? mu / room : 0) + give * dual - point.rows[r][lane];
  }

  /** The whole Newton system, with nothing eliminated. The multipliers of the first state follow the variables. */
  Vector newtonStep(int lane) const {
    DenseSystem system;
    const RowLayout& layout = point.layout;
    system.right(kStates) = 1;
    for (int i = 0; i < kStates; ++i) {
      const int y = system.add();
      system.at(y, i) = system.at(i, y) = 1;
      system.right(y) = point.gap(0, i)[lane];
    }
    for (int k = 0; k < kSteps; ++k) {
      for (int i = 0; i < kCarried; ++i) {
        const int y =
            addMultiplier(system, step[i], k, lane, 1, i < kStates ? point.costates[k * kStates + i][lane] : 0);
        system.at(y, (k + 1) * kWidth + i) = system.at((k + 1) * kWidth + i, y) = -1;
        system.right(y) = i < kStates ? -point.gap(k + 1, i)[lane] : 0;
      }
      for (int r = 0; r < layout.perStep; ++r) {
        addRow(system, step[kCarried + r], k, k * layout.perStep + r, lane);
      }
      for (int j = 0; j < kInputs; ++j) {
        addRow(system, unit(kCarried + j, 1), k, layout.lower + k * kInputs + j, lane);
        addRow(system, unit(kCarried + j, -1), k, layout.upper + k * kInputs + j, lane);
        const int u = k * kWidth + kCarried + j;
        system.at(u, u) += point.damping[lane] / std::pow((problem.upper[j] - problem.lower[j]) / 2, 2);
      }
    }
    addRow(system, last[0], kSteps, layout.last, lane);
    addRow(system, terminal[0], static_cast<int>(point.reachStep[lane]), layout.terminal, lane, point.excess[0][lane]);
    return system.solve();
  }

  static Quadratic unit(int i, double sign) {
    Quadratic function{0, Vector(kWidth, 0)};
    function.slope[i] = sign;
    return function;
  }

  Random random{7};
  const std::vector<Quadratic> step{draw(kWidth, 0),  draw(kWidth, 0),  draw(kWidth, 0),
                                    unit(kStates, 1), draw(kWidth, -1), draw(kWidth, -1)};
  const std::vector<Quadratic> last{draw(kCarried, -1)};
  const std::vector<Quadratic> terminal{draw(kCarried, 0)};
  const Transcription problem = transcribe();
  Iterate point{problem};
  BackwardSweep sweep{point};
};

TEST_F(Sweep, GivesTheStepOfADenseSolve) {
  sweep.run();

  for (int lane = 0; lane < kLanes; ++lane) {
    SCOPED_TRACE(lane);
    const Vector dense = newtonStep(lane);
    ASSERT_EQ(sweep.failed[lane], 0);
    EXPECT_NEAR(sweep.levelStep[lane], dense[kStates], 1e-9);
    for (int index = 0; index < problem.planSize(); ++index) {
      const int k = index / kInputs;
      const int j = index % kInputs;
      double change = -sweep.offsets[index][lane];
      for (int i = 0; i < kCarried + j; ++i) {
        change -= sweep.gains[k * sweep.gainsPerStep() + sweep.firstGain(j) + i][lane] * dense[k * kWidth + i];
      }
      EXPECT_NEAR(change, dense[k * kWidth + kCarried + j], 1e-9) << "input " << j << " of step " << k;
    }
    for (int i = 0; point.openness[lane] == 0 && i < kStates; ++i) {
      EXPECT_NEAR(sweep.gradient[i][lane], dense[kVariables + i], 1e-9) << "state " << i;
    }
  }
}

TEST_F(Sweep, VoidsOnlyTheLaneThatIsNotConvexUntilItIsMadeSo) {
  constexpr int kBent = 5;
  fill(point.costates, kBent, -1e4, 1e4);
  sweep.run();
  for (int lane = 0; lane < kLanes; ++lane) {
    EXPECT_EQ(sweep.failed[lane], lane == kBent ? 1 : 0) << lane;
  }

  point.convexity[kBent] = 1;
  sweep.run();
  EXPECT_EQ(sweep.failed[kBent], 0);
}

}  // namespace
}  // namespace foreguard::baseline
