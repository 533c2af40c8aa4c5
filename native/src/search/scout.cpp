#include "search/scout.hpp"

#include <algorithm>
#include <functional>

namespace foreguard {
namespace {

struct Move {
  int to = -1;
  double gain = 0;
};

Move steepestMove(const Board& board, int at, const std::vector<double>& slope) {
  Move best;
  for (int link = board.firstLink(at); link < board.firstLink(at + 1); ++link) {
    const int other = board.neighbour(link);
    if (other >= 0 && !board[other].settled()) {
      const double gain = predictRise(slope, board[at].state, board[other].state);
      if (gain > best.gain) {
        best = {other, gain};
      }
    }
  }
  return best;
}

}  // namespace

double estimate(const ScoutOptions& options, const Path& path) {
  return path.merit + options.gapShare * std::max(0.0, path.bound - path.merit);
}

int scoutTarget(const ScoutOptions& options, const Board& board, int index, const Path& loser) {
  const Path& winner = board[index].path;
  if (loser.gradient.empty() || winner.gradient.empty()) {
    return -1;
  }
  const double needed = winner.merit - estimate(options, loser) + board.significance(winner);
  std::vector<double> slope(loser.gradient.size());
  std::transform(loser.gradient.begin(), loser.gradient.end(), winner.gradient.begin(), slope.begin(), std::minus<>());
  double gain = 0;
  int target = -1;
  Move move = steepestMove(board, index, slope);
  for (int walked = 0; move.to >= 0 && walked < options.longestWalk && gain < needed; ++walked) {
    if (walked < options.longestHop) {
      target = move.to;
    }
    gain += move.gain;
    move = steepestMove(board, move.to, slope);
  }
  return gain * options.optimism > needed ? target : -1;
}

}  // namespace foreguard
