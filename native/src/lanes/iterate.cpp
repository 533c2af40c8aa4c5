#include "lanes/iterate.hpp"

#include <algorithm>
#include <cmath>

namespace foreguard::FOREGUARD_ISA {
namespace {

/** The slack of the pair with slack * dual = mu and slack - spring * dual = offset. */
double centredSlack(double offset, double spring, double mu) {
  const double root = std::sqrt(offset * offset + 4 * spring * mu);
  return offset > 0 ? (offset + root) / 2 : 2 * spring * mu / (root - offset);
}

}  // namespace

Iterate::Iterate(const Transcription& source)
    : problem(source),
      layout(source),
      stages((source.steps + 1) * source.width(), 0.0),
      reached(source.carried(), 0.0),
      gaps((source.steps + 1) * source.stateCount, 0.0),
      costates(source.steps * source.stateCount, 0.0),
      rows(layout.count, 1.0),
      slack(layout.count, 1.0),
      dual(layout.count, 1.0),
      excess(source.quick.terminal.rowCount, 1.0) {}

double Iterate::missCost(int lane, double extra) const {
  double cost = 0;
  for (int r = layout.terminal; r < layout.lower; ++r) {
    cost += (dual[r][lane] + extra) * std::max(-rows[r][lane], 0.0);
  }
  return cost;
}

void Iterate::moveLevel(int lane, double level) {
  const double drop = stages[problem.stateCount][lane] - level;
  for (int k = 0; k <= problem.steps; ++k) {
    stages[k * problem.width() + problem.stateCount][lane] = level;
    const int count = k < problem.steps ? problem.scoreRows : problem.quick.last.rowCount;
    for (int r = 0; r < count; ++r) {
      rows[k * layout.perStep + r][lane] += drop;
    }
  }
}

/** A row that the move has broken gets a larger dual, and one that it has freed a smaller one. */
void Iterate::centre(int lane, double barrier, bool hasDuals) {
  const double boundSpring = hasDuals ? 10 : 3;
  for (int r = 0; r < layout.count; ++r) {
    const double spring = r < layout.lower ? 1 : boundSpring;
    const double known = hasDuals ? dual[r][lane] : 0;
    slack[r][lane] = centredSlack(rows[r][lane] - spring * known, spring, barrier);
    dual[r][lane] = barrier / slack[r][lane];
  }
  for (int r = layout.terminal; r < layout.lower; ++r) {
    const double room = std::min(kMissPrice / 2, barrier / std::max(-rows[r][lane], 1e-12));
    dual[r][lane] = std::min(dual[r][lane], kMissPrice - room);
    slack[r][lane] = barrier / dual[r][lane];
    excess[r - layout.terminal][lane] = barrier / (kMissPrice - dual[r][lane]);
  }
}

}  // namespace foreguard::FOREGUARD_ISA
