// Bounds the part of f that samples along a path can miss. An operation is resolved if its argument moves little from
// one sample to the next. Otherwise its result is a smooth function plus an unknown one, whose range is its roughness.
// Java's Roughness has the reasons. The path crosses its box in so many pairs of RK4 steps.
#pragma once

#include "tape/interval.h"

HELPER double spread(Interval a) { return a.high - a.low; }
HELPER double leastSize(Interval a) { return intervalAbs(a).low; }
HELPER double mostSize(Interval a) { return greater(-a.low, a.high); }
HELPER double either(bool isFirst, double first, double second) { return isFirst ? first : second; }
HELPER double scaled(double amount, double factor) { return amount == 0 ? 0 : amount * factor; }

// An argument is resolved if a pair of steps takes it at most half the way to a singularity.
HELPER double unresolved(double change, double distance, double pairs) {
  return change == 0 || change < pairs * distance / 2 ? 0 : INF;
}

// The roughness that each operation adds: 0 if it is resolved, and infinity for any.
HELPER double addedByAbs(Interval a) { return 2 * greater(0, lesser(-a.low, a.high)); }
HELPER double addedByChoice(Interval a, Interval b) { return greater(0, lesser(a.high - b.low, b.high - a.low)); }
HELPER double addedBySelect(Interval a) { return a.low < 0 && a.high >= 0 ? INF : 0; }
HELPER double addedByWave(Interval a, double pairs) { return unresolved(spread(a), 2, pairs); }
HELPER double addedByFactor(Interval a, double pairs) { return unresolved(spread(a), leastSize(a), pairs); }
HELPER double addedByRoot(Interval a, double pairs) { return unresolved(spread(a), a.low, pairs); }
HELPER double addedByArc(Interval a, double pairs) { return unresolved(spread(a), 1 - mostSize(a), pairs); }
HELPER double addedByAtan(Interval a, double pairs) { return unresolved(spread(a), greater(1, leastSize(a)), pairs); }

HELPER double addedByTan(Interval a, double pairs) {
  const double turns = HALF_TURN * rint(a.low / HALF_TURN);
  return unresolved(spread(a), HALF_TURN / 2 - greater(turns - a.low, a.high - turns), pairs);
}

HELPER double addedByAtan2(Interval a, Interval b, double pairs) {
  const bool jumps = a.low < 0 && a.high >= 0 && b.low < 0;
  return unresolved(spread(a) + spread(b), jumps ? 0 : greater(leastSize(a), leastSize(b)), pairs);
}

HELPER double addedByPow(Interval a, Interval b, double pairs) {
  const double growth = spread(b) == 0 ? 0 : spread(b) * greater(-log(leastSize(a)), log(mostSize(a)));
  return unresolved(spread(a) * greater(1, mostSize(b) / 2), leastSize(a), pairs) + unresolved(growth, 2, pairs);
}

// The roughness that a result has from an operand. A resolved function is nowhere steeper than four times its range
// over its argument's.
HELPER double inheritedFrom(double rough, Interval a, Interval result) {
  return rough == 0 ? 0 : 4 * rough / spread(a) * spread(result);
}

// A value's roughness is never more than its whole range.
HELPER double cappedBy(Interval result, double rough) {
  return rough < spread(result) ? rough : spread(result) >= 0 ? spread(result) : INF;
}
