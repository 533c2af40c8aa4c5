#include "jit/dormand_prince.hpp"

namespace foreguard::jit {
namespace {

using Weights = std::array<double, 7>;

/** The last stage is at the step's end. */
constexpr std::array<Weights, 6> kStages{{
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
}};

constexpr Weights kError{71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};

/** The dense output is Hermite's cubic, plus this times s^2 (1 - s)^2 at the share s. */
constexpr Weights kBulge{-12715105075.0 / 11282082432,  0,
                         87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
                         701980252875.0 / 199316789632, -1453857185.0 / 822651844,
                         69997945.0 / 29380423};

Value combine(const Weights& weights, const std::vector<Values>& slopes, std::size_t state) {
  Value sum = 0.0;
  for (std::size_t stage = 0; stage < slopes.size(); ++stage) {
    sum += slopes[stage][state] * weights.at(stage);
  }
  return sum;
}

}  // namespace

Value Arc::at(double share) const {
  const double rest = 1 - share;
  const std::array<double, 5> weights{rest * rest * rest * rest, 4 * share * rest * rest * rest,
                                      6 * share * share * rest * rest, 4 * share * share * share * rest,
                                      share * share * share * share};
  Value sum = 0.0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    sum += points.at(i) * weights.at(i);
  }
  return sum;
}

Range Arc::range() const {
  const auto& [a, b, c, d, e] = points;
  return {min(min(min(a, b), min(c, d)), e), max(max(max(a, b), max(c, d)), e)};
}

std::vector<Arc> dormandPrince(const std::function<Values(const Values&)>& rates, const Values& start, Value duration) {
  std::vector<Values> slopes{rates(start)};
  Values end = start;
  for (const Weights& weights : kStages) {
    for (std::size_t i = 0; i < start.size(); ++i) {
      end[i] = start[i] + duration * combine(weights, slopes, i);
    }
    slopes.push_back(rates(end));
  }
  std::vector<Arc> arcs;
  for (std::size_t i = 0; i < start.size(); ++i) {
    const Value first = slopes.front()[i];
    const Value last = slopes.back()[i];
    const Value middle = (start[i] + end[i]) * 0.5 + duration * (1.0 / 6) * (first - last + combine(kBulge, slopes, i));
    arcs.push_back({{start[i], start[i] + duration * 0.25 * first, middle, end[i] - duration * 0.25 * last, end[i]},
                    abs(duration * combine(kError, slopes, i))});
  }
  return arcs;
}

}  // namespace foreguard::jit
