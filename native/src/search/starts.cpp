#include "search/starts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

namespace foreguard {

Starts::Starts(const Transcription& problem, const StartOptions& options, const Kernels& kernels, NodeGraph& graph,
               Summary& summary)
    : problem_(problem),
      options_(options),
      graph_(graph),
      summary_(summary),
      simulator_(kernels.simulator(problem)),
      scorer_(kernels.evaluator(problem.quick.last.values)) {}

double Starts::between(int input, double share) const {
  return problem_.lower[input] * (1 - share) + problem_.upper[input] * share;
}

Start Starts::startOf(int index, const double* inputs, int reachStep) const {
  Start start;
  start.node = index;
  startFromInputs(problem_, inputs, reachStep, start.path);
  for (int k = 0; k <= problem_.steps; ++k) {
    std::copy_n(graph_[index].state, problem_.stateCount, &start.path.stages[k * problem_.width()]);
  }
  return start;
}

Start Starts::held(int index) const {
  Start start = startOf(index, corner(0).data(), problem_.steps);
  start.keepStates = true;
  return start;
}

/** Digit j of the code, in base 3, puts input j in the middle, at the top or at the bottom. */
std::vector<double> Starts::corner(int code) const {
  constexpr std::array<double, 3> kShares{0.5, 1, 0};
  std::vector<double> plan(problem_.planSize());
  for (int j = 0; j < problem_.inputCount; ++j, code /= 3) {
    for (int k = 0; k < problem_.steps; ++k) {
      plan[k * problem_.inputCount + j] = between(j, kShares[code % 3]);
    }
  }
  return plan;
}

void Starts::screen(const StopState& stop) {
  const int stride = problem_.width() + 1;
  const int outputs = problem_.quick.last.functionCount() + kMeasureCount;
  std::vector<double> arguments(static_cast<std::size_t>(graph_.size()) * stride, 0);
  std::vector<double> results(static_cast<std::size_t>(graph_.size()) * outputs);
  for (int i = 0; i < graph_.size(); ++i) {
    std::copy_n(graph_[i].state, problem_.stateCount, &arguments[i * stride]);
  }
  scorer_->evaluate(graph_.size(), arguments.data(), stride, results.data());
  for (int i = 0; i < graph_.size(); ++i) {
    graph_.setFirstScore(i, results[(i + 1) * outputs - kMeasureCount + kScore]);
  }
  const int corners = static_cast<int>(std::min<double>(options_.mostCorners, std::pow(3, problem_.inputCount)));
  // An odd stride is less likely to keep to one plane of the grid.
  const int sampleStride = std::max(options_.sampleStride, graph_.size() / options_.largestSample | 1);
  for (int code = corners - 1; code >= 0; --code) {
    stop.throwIfRaised();
    const std::vector<double> plan = corner(code);
    if (tryEverywhere(plan, graph_.size() > options_.fewNodes ? sampleStride : 1) > 0) {
      tryEverywhere(plan, 1);
    }
  }
}

int Starts::tryEverywhere(const std::vector<double>& plan, int stride) {
  std::vector<int> open;
  for (int i = 0, seen = 0; i < graph_.size(); ++i) {
    if (!graph_[i].settled() && seen++ % stride == 0) {
      open.push_back(i);
    }
  }
  plans_.assign(open.size(), plan.data());
  attempt(static_cast<int>(open.size()), open.data(), plans_.data());
  return static_cast<int>(std::count_if(open.begin(), open.end(), [this](int i) { return graph_[i].settled(); }));
}

void Starts::attempt(int count, const int* indices, const double* const* plans) {
  states_.clear();
  for (int i = 0; i < count; ++i) {
    states_.push_back(graph_[indices[i]].state);
  }
  trials_.resize(count);
  summary_.simulations += count;
  simulator_->simulate(count, states_.data(), plans, trials_.data());
  for (int i = 0; i < count; ++i) {
    graph_[indices[i]].finite |= trials_[i].score > -kInfinity;
    graph_.recordWitness(indices[i], trials_[i].value, plans[i]);
  }
}

Trial Starts::attempt(int index, const double* inputs) {
  attempt(1, &index, &inputs);
  return trials_[0];
}

int Starts::fillPiece(int from, int to, Random& random, double* plan) const {
  constexpr std::array<double, 3> kShares{0.03, 0.5, 0.97};
  const bool anywhere = random.chance(options_.anywhere);
  int code = 0;
  for (int j = 0; j < problem_.inputCount; ++j) {
    const double draw = random.uniform();
    const double mid = to < problem_.steps ? options_.midway : options_.midwayAtLast;
    const int level = draw < (1 - mid) / 2 ? 0 : draw < (1 + mid) / 2 ? 1 : 2;
    const bool kept = from > 0 && random.chance(options_.stay);
    const double input =
        kept ? plan[(from - 1) * problem_.inputCount + j] : between(j, anywhere ? draw : kShares[level]);
    for (int k = from; k < to; ++k) {
      plan[k * problem_.inputCount + j] = input;
    }
    code = (code * 3 + level) % 6561;
  }
  return code;
}

int Starts::fillPlan(Random& random, double* plan) const {
  const int steps = problem_.steps;
  const double span = steps * (options_.leastSpan + options_.spanRange * random.uniform());
  int firstCode = 0;
  for (int from = 0, piece = 0; from < steps; ++piece) {
    const bool last = piece >= 2 && random.chance(options_.lastPiece);
    const int to = last ? steps : std::min(steps, from + 1 + static_cast<int>(span * random.uniform()));
    const int code = fillPiece(from, to, random, plan);
    firstCode = from == 0 ? code : firstCode;
    from = to;
  }
  return firstCode;
}

Start Starts::vary(int index, const double* plan, int reachStep, Random& random) const {
  const int steps = problem_.steps;
  const bool elsewhere = problem_.reachAny && random.chance(options_.otherReach);
  Start start = startOf(index, plan, elsewhere ? steps - random.below(2) * random.below(steps) : reachStep);
  start.keepStates = random.chance(options_.holdStates);
  return start;
}

Start Starts::guess(int index, Random& random) {
  pool_.resize(problem_.planSize());
  fillPlan(random, pool_.data());
  return vary(index, pool_.data(), kNearestStep, random);
}

void Starts::draw(int index, int pool, int count, Random& random, std::vector<Start>& out) {
  const int size = problem_.planSize();
  pool_.resize(static_cast<std::size_t>(pool) * size);
  plans_.clear();
  std::vector<int> codes;
  for (int i = 0; i < pool; ++i) {
    double* plan = pool_.data() + static_cast<std::ptrdiff_t>(i) * size;
    codes.push_back(fillPlan(random, plan));
    plans_.push_back(plan);
  }
  attempt(pool, std::vector<int>(pool, index).data(), plans_.data());

  // Each first piece's best plan comes before any second best.
  const double price = options_.leastPrice + random.uniform();
  std::vector<std::tuple<int, double, int>> order;
  for (int i = 0; i < pool; ++i) {
    const double cost = price * trials_[i].miss - trials_[i].score;
    if (std::isfinite(cost)) {
      order.emplace_back(codes[i], cost, i);
    }
  }
  std::sort(order.begin(), order.end());
  for (int i = 0, code = -1, rank = 0; i < static_cast<int>(order.size()); ++i) {
    rank = std::get<0>(order[i]) == code ? rank + 1 : 0;
    code = std::exchange(std::get<0>(order[i]), rank);
  }
  std::sort(order.begin(), order.end());
  order.resize(std::min<std::size_t>(order.size(), count));
  for (const auto& [rank, cost, i] : order) {
    out.push_back(vary(index, plans_[i], trials_[i].reachStep, random));
  }
}

/** Mirrors one input at first, or changes a few early steps: all inputs, or one in part or to a bound. */
Start Starts::mutate(int index, const Path& path, Random& random) const {
  const int inputs = problem_.inputCount;
  const int steps = problem_.steps;
  const auto few = [&](double most) { return static_cast<int>(steps * most * std::pow(random.uniform(), 2)); };
  std::vector<double> plan(problem_.planSize());
  copyInputs(problem_, path, plan.data());
  const int from = few(options_.latestChange);
  const int to = std::min(steps, from + 1 + few(options_.longestChange));
  if (inputs > 0 && random.chance(options_.flip)) {
    const int j = random.below(inputs);
    for (int k = few(options_.longestFlip); k >= 0; --k) {
      plan[k * inputs + j] = problem_.lower[j] + problem_.upper[j] - plan[k * inputs + j];
    }
  } else if (inputs == 0 || random.chance(options_.refill)) {
    fillPiece(from, to, random, plan.data());
  } else {
    const bool eased = random.chance(options_.ease);
    const int j = random.below(inputs);
    const double level = between(j, eased ? random.uniform() : random.below(2));
    const double share = eased ? random.uniform() : 1;
    for (int k = eased ? 0 : from; k < to; ++k) {
      plan[k * inputs + j] += share * (level - plan[k * inputs + j]);
    }
  }
  return startOf(index, plan.data(), random.chance(options_.keepReach) ? path.reachStep : kNearestStep);
}

}  // namespace foreguard
