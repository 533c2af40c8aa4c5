#pragma once

#include "search/board.hpp"

namespace foreguard {

/** An estimate of a branch's optimum at its node, also where the corrector stopped early. */
double estimate(const ScoutOptions& options, const Path& path);

/**
 * Where to try a branch that has lost at a node, or -1 if it cannot win anywhere in the patch.
 *
 * A branch may be the best on only a few nodes, at which no start is likely to be tried. But it
 * exists, as a loser, on many more. The difference between its gradient and the winner's points
 * the way.
 */
int scoutTarget(const ScoutOptions& options, const Board& board, int index, const Path& loser);

}  // namespace foreguard
