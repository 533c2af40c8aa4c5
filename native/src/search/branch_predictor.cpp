#include "search/branch_predictor.hpp"

#include <algorithm>
#include <functional>

namespace foreguard {
namespace {

struct Move {
  int to = -1;
  double gain = 0;
};

Move steepestMove(const NodeGraph& graph, int at, const std::vector<double>& slope) {
  Move best;
  for (int link = graph.firstLink(at); link < graph.firstLink(at + 1); ++link) {
    const int other = graph.neighbour(link);
    if (other >= 0 && !graph[other].settled()) {
      const double gain = predictRise(slope, graph[at].state, graph[other].state);
      if (gain > best.gain) {
        best = {other, gain};
      }
    }
  }
  return best;
}

}  // namespace

double BranchPredictor::estimate(const Path& path) const {
  return path.merit + options.gapShare * std::max(0.0, path.bound - path.merit);
}

int BranchPredictor::target(int index, const Path& loser) const {
  const Path& winner = graph[index].path;
  if (loser.gradient.empty() || winner.gradient.empty()) {
    return -1;
  }
  const double needed = winner.merit - estimate(loser) + graph.significance(winner);
  std::vector<double> slope(loser.gradient.size());
  std::transform(loser.gradient.begin(), loser.gradient.end(), winner.gradient.begin(), slope.begin(), std::minus<>());
  double gain = 0;
  int chosen = -1;
  Move move = steepestMove(graph, index, slope);
  for (int walked = 0; move.to >= 0 && walked < options.longestWalk && gain < needed; ++walked) {
    if (walked < options.longestHop) {
      chosen = move.to;
    }
    gain += move.gain;
    move = steepestMove(graph, move.to, slope);
  }
  return gain * options.optimism > needed ? chosen : -1;
}

}  // namespace foreguard
