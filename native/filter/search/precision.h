// How closely a search finds its optimum.
#pragma once

#include "search/trial.h"

// A local search takes at most so many iterations, and then projections onto the feasible set, whose edge is found by
// so many bisections. A step must promise to save the share `converged` of the cost. After one that is `slight` beside
// the correction, it takes no new planes. Those `aim` inside their rows by a share of the target's violation.
typedef struct {
  int iterations, projections, bisections;
  double converged, slight, aim;
} Precision;

// The fallback's search mostly starts from the last step's answer, and goes on in the next step.
static inline Precision precisionOf(const Search* search) {
  const Precision fine = {24, 4, 8, 1e-4, 0.01, 2e-5};
  const Precision rough = {3, 1, 5, 0.02, 2, 0.02};
  return search->isForFallback && search->mayBeRough ? rough : fine;
}
