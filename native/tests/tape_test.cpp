#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <random>
#include <stdexcept>
#include <vector>

#include "jit/executable.hpp"
#include "kernels/kernels.hpp"

namespace foreguard {
namespace {

using Limits = std::numeric_limits<double>;

/** An operation, the C library's answer, and the error allowed in units of the last place. */
struct Operation {
  const char* name;
  Op op;
  double (*expected)(double a, double b);
  double ulps;
};

double orNan(double a, double b, double result) { return std::isunordered(a, b) ? Limits::quiet_NaN() : result; }

// Each instruction reads slots 0 and 1, and slot 0 again as its third operand.
constexpr Operation kOperations[] = {
    {"add", Op::kAdd, [](double a, double b) { return a + b; }, 0},
    {"sub", Op::kSub, [](double a, double b) { return a - b; }, 0},
    {"mul", Op::kMul, [](double a, double b) { return a * b; }, 0},
    {"div", Op::kDiv, [](double a, double b) { return a / b; }, 0},
    {"neg", Op::kNeg, [](double a, double) { return -a; }, 0},
    {"mulAdd", Op::kMulAdd, [](double a, double b) { return a * b + a; }, 0},
    {"mulSub", Op::kMulSub, [](double a, double b) { return a - a * b; }, 0},
    {"sqrt", Op::kSqrt, [](double a, double) { return std::sqrt(a); }, 0},
    {"abs", Op::kAbs, [](double a, double) { return std::abs(a); }, 0},
    {"min", Op::kMin, [](double a, double b) { return orNan(a, b, std::min(a, b)); }, 0},
    {"max", Op::kMax, [](double a, double b) { return orNan(a, b, std::max(a, b)); }, 0},
    {"select", Op::kSelect, [](double a, double b) { return a >= 0 ? b : a; }, 0},
    {"sin", Op::kSin, [](double a, double) { return std::sin(a); }, 4},
    {"cos", Op::kCos, [](double a, double) { return std::cos(a); }, 4},
    {"tan", Op::kTan, [](double a, double) { return std::tan(a); }, 6},
    {"asin", Op::kAsin, [](double a, double) { return std::asin(a); }, 6},
    {"acos", Op::kAcos, [](double a, double) { return std::acos(a); }, 6},
    {"atan", Op::kAtan, [](double a, double) { return std::atan(a); }, 4},
    {"atan2", Op::kAtan2, [](double a, double b) { return std::atan2(a, b); }, 4},
    {"exp", Op::kExp, [](double a, double) { return std::exp(a); }, 4},
    {"log", Op::kLog, [](double a, double) { return std::log(a); }, 4},
    {"tanh", Op::kTanh, [](double a, double) { return std::tanh(a); }, 6},
    // exp(b log a) magnifies the logarithm's rounding by up to 40.
    {"pow", Op::kPow, [](double a, double b) { return std::pow(a, b); }, 120},
};

/** Pairs: all of the special values, then random ones of ordinary and of any size. */
std::vector<double> arguments() {
  std::vector<double> special = {0, 1, 2, 3, 0.5, M_PI, M_PI_2, 1e6, 1e22, 709.7, 745.2};
  special.insert(special.end(), {Limits::denorm_min(), Limits::min(), Limits::max(), Limits::infinity()});
  for (std::size_t i = special.size(); i-- > 0;) {
    special.push_back(-special[i]);
  }
  special.push_back(Limits::quiet_NaN());
  std::vector<double> pairs;
  for (const double a : special) {
    for (const double b : special) {
      pairs.insert(pairs.end(), {a, b});
    }
  }
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const double decades : {1, 3, 8, 300}) {
    std::generate_n(std::back_inserter(pairs), 10'000, [&] {
      const double size = std::pow(10, decades * unit(random));
      return size * unit(random);
    });
  }
  return pairs;
}

std::vector<double> evaluate(const Kernels& kernels, const Tape& tape, const std::vector<double>& pairs) {
  const std::size_t count = pairs.size() / 2;
  std::vector<double> results(count * tape.outputs.size());
  kernels.evaluator(tape)->evaluate(static_cast<int>(count), pairs.data(), 2, results.data());
  return results;
}

Tape tapeOf(Op op) { return {2, 3, {}, {{op, 2, 0, 1, 0}}, {2}}; }

bool agree(double actual, double expected, double ulps) {
  if (!std::isfinite(expected)) {
    return std::isnan(expected) ? std::isnan(actual) : actual == expected;
  }
  return std::abs(actual - expected) <= ulps * std::max(std::abs(expected) * Limits::epsilon(), Limits::denorm_min());
}

class Operations : public testing::TestWithParam<Operation> {};

TEST_P(Operations, MatchTheCLibraryOnEveryInstructionSet) {
  const std::vector<double> pairs = arguments();
  for (const Kernels* kernels : supportedKernels()) {
    const std::vector<double> results = evaluate(*kernels, tapeOf(GetParam().op), pairs);
    for (std::size_t i = 0; i < results.size(); ++i) {
      const double a = pairs[2 * i];
      const double b = pairs[2 * i + 1];
      const double expected = GetParam().expected(a, b);
      ASSERT_TRUE(agree(results[i], expected, GetParam().ulps))
          << kernels->name << " at (" << a << ", " << b << ") gives " << results[i] << ", not " << expected;
    }
  }
}

TEST_P(Operations, GiveTheInterpretersNumbersOnEveryInstructionSetThatFuses) {
  const std::vector<double> pairs = arguments();
  jit::Executable::interpretsAll = true;
  const std::vector<double> plain = evaluate(*supportedKernels()[0], tapeOf(GetParam().op), pairs);
  jit::Executable::interpretsAll = false;
  for (const Kernels* kernels : supportedKernels()) {
    if (kernels != &baseline::kernels()) {
      const std::vector<double> wide = evaluate(*kernels, tapeOf(GetParam().op), pairs);
      EXPECT_TRUE(std::equal(wide.begin(), wide.end(), plain.begin(), [](double a, double b) {
        return agree(a, b, 0);
      })) << kernels->name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Tape, Operations, testing::ValuesIn(kOperations),
                         [](const auto& test) { return test.param.name; });

TEST(Tape, RefusesAnUnknownOperation) {
  for (const Kernels* kernels : supportedKernels()) {
    EXPECT_THROW(evaluate(*kernels, tapeOf(static_cast<Op>(static_cast<int>(kLastOp) + 1)), {1, 2}),
                 std::invalid_argument);
  }
}

/** The sines and cosines of x + atan(y) + k y / 10, for k from 0 to 39. With `divided`, each sine is over its angle. */
Tape turningTape(bool divided) {
  Tape tape{2, 4, {0.1}, {{Op::kAtan, 3, 1, 0, 0}, {Op::kAdd, 3, 3, 0, 0}}, {}};
  for (int k = 0; k < 40; ++k, tape.slotCount += 2) {
    const int sine = tape.slotCount;
    tape.code.push_back({Op::kSinCos, sine, 3, 0, sine + 1});
    if (divided) {
      tape.code.push_back({Op::kDiv, sine, sine, 3, 0});
    }
    tape.code.push_back({Op::kMulAdd, 3, 1, 2, 3});
    tape.outputs.insert(tape.outputs.end(), {sine, sine + 1});
  }
  return tape;
}

TEST(Tape, EvenlySpacedAnglesKeepTheirAccuracy) {
  for (const Kernels* kernels : supportedKernels()) {
    for (const auto& [x, y] : {std::pair{0.3, 0.7}, {-3.0, -1.9}, {2.0, 0.0}, {1.0, 1e-9}}) {
      const std::vector<double> results = evaluate(*kernels, turningTape(false), {x, y});
      for (int k = 0; k < 40; ++k) {
        EXPECT_NEAR(results[2 * k], std::sin(x + std::atan(y) + k * y / 10), 2e-14);
        EXPECT_NEAR(results[2 * k + 1], std::cos(x + std::atan(y) + k * y / 10), 2e-14);
      }
    }
  }
}

TEST(Tape, ASineOverItsAngleIsRightWhereTheAngleCrossesZero) {
  const std::vector<double> results = evaluate(chooseKernels(), turningTape(true), {1e-13 - std::atan(1) - 0.5, 1});
  EXPECT_NEAR(results[2 * 5], 1, 1e-15);
}

TEST(Tape, SinCosMayOverwriteItsOperand) {
  const Tape tape{2, 4, {}, {{Op::kAdd, 2, 0, 1, 0}, {Op::kSinCos, 2, 2, 0, 3}}, {2, 3}};
  for (const Kernels* kernels : supportedKernels()) {
    const std::vector<double> results = evaluate(*kernels, tape, {0.25, 2, 1e9, 1});
    EXPECT_DOUBLE_EQ(results[0], std::sin(2.25));
    EXPECT_DOUBLE_EQ(results[1], std::cos(2.25));
    EXPECT_DOUBLE_EQ(results[2], std::sin(1e9 + 1));
    EXPECT_DOUBLE_EQ(results[3], std::cos(1e9 + 1));
  }
}

}  // namespace
}  // namespace foreguard
