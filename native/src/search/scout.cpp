#include "search/scout.hpp"

#include <algorithm>
#include <cmath>

#include "tune.hpp"

namespace foreguard {

double estimate(const Path& path) { return path.merit + std::max(0.0, path.bound - path.merit) * TUNE(EST, 0.7); }

int scoutTarget(const Board& board, int index, const Path& loser) {
  const Path& winner = board[index].path;
  if (loser.duals.empty() || winner.duals.empty() || (loser.miss > 0 && winner.miss == 0 && TUNE(SMISS, 0) > 0)) {
    return -1;
  }
  const double needed = winner.merit - estimate(loser) + board.significance(winner);
  double gain = 0;
  int at = index;
  int target = -1;
  for (int hops = 0; hops < 64; ++hops) {
    int best = -1;
    double bestGain = 0;
    for (int direction = 0; direction < board.directions(); ++direction) {
      const int other = board.neighbour(at, direction);
      const int axis = direction / 2;
      if (other >= 0 && !board[other].settled()) {
        const double slope = loser.gradient[axis] - winner.gradient[axis];
        const double offered = slope * (board[other].state[axis] - board[at].state[axis]);
        if (offered > bestGain) {
          best = other;
          bestGain = offered;
        }
      }
    }
    if (best < 0) {
      break;
    }
    at = best;
    if (hops < TUNE(HOPS, 4) && gain < needed) {
      target = at;
    }
    gain += bestGain;
  }
  return gain * TUNE(OPT, 1.5) > needed ? target : -1;
}

}  // namespace foreguard
