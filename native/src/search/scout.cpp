#include "search/scout.hpp"

#include <algorithm>

namespace foreguard {
namespace {

/** A warm start fails from further away than this many nodes. */
constexpr int kLongestHop = 4;
constexpr int kLongestWalk = 64;

/** The gain may grow this much faster than the gradients predict. */
constexpr double kOptimism = 1.5;

struct Move {
  int to = -1;
  double gain = 0;
};

Move steepestMove(const Board& board, int at, const Path& loser, const Path& winner) {
  Move best;
  for (int direction = 0; direction < board.directions(); ++direction) {
    const int other = board.neighbour(at, direction);
    const int axis = direction / 2;
    if (other >= 0 && !board[other].settled()) {
      const double slope = loser.gradient[axis] - winner.gradient[axis];
      const double gain = slope * (board[other].state[axis] - board[at].state[axis]);
      if (gain > best.gain) {
        best = {other, gain};
      }
    }
  }
  return best;
}

}  // namespace

double estimate(const Path& path) { return path.merit + 0.7 * std::max(0.0, path.bound - path.merit); }

int scoutTarget(const Board& board, int index, const Path& loser) {
  const Path& winner = board[index].path;
  if (loser.gradient.empty() || winner.gradient.empty()) {
    return -1;
  }
  const double needed = winner.merit - estimate(loser) + board.significance(winner);
  double gain = 0;
  int target = -1;
  Move move = steepestMove(board, index, loser, winner);
  for (int walked = 0; move.to >= 0 && walked < kLongestWalk; ++walked) {
    if (walked < kLongestHop && gain < needed) {
      target = move.to;
    }
    gain += move.gain;
    move = steepestMove(board, move.to, loser, winner);
  }
  return gain * kOptimism > needed ? target : -1;
}

}  // namespace foreguard
