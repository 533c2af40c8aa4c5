// A lookup: straight lines between measured points, each an x and a y. Beyond them, the first and last values hold.
#pragma once

#include "tape/interval.h"

// Returns the last point at or before x, or -1.
HELPER int curveSegment(const double (*points)[2], int count, double x) {
  int before = -1;
  for (int after = count; after - before > 1;) {
    const int middle = (before + after) / 2;
    if (x < points[middle][0]) {
      after = middle;
    } else {
      before = middle;
    }
  }
  return before;
}

HELPER double curveAt(const double (*points)[2], int count, double x) {
  const int i = curveSegment(points, count, x);
  if (i < 0 || i >= count - 1) {
    return isnan(x) ? x : points[i < 0 ? 0 : count - 1][1];
  }
  return points[i][1] + (x - points[i][0]) * ((points[i + 1][1] - points[i][1]) / (points[i + 1][0] - points[i][0]));
}

HELPER Interval curveInterval(const double (*points)[2], int count, Interval x) {
  const double from = curveAt(points, count, x.low);
  const double to = curveAt(points, count, x.high);
  Interval range = intervalOf(lesser(from, to), greater(from, to));
  for (int i = curveSegment(points, count, x.low) + 1; i < count && points[i][0] < x.high; i++) {
    range = intervalOf(lesser(range.low, points[i][1]), greater(range.high, points[i][1]));
  }
  return range;
}

// Returns the range of the curve about its chord.
HELPER double curveRoughness(const double (*points)[2], int count, Interval x) {
  const double from = curveAt(points, count, x.low);
  const double slope = (curveAt(points, count, x.high) - from) / (x.high - x.low);
  double least = 0;
  double most = 0;
  for (int i = curveSegment(points, count, x.low) + 1; i < count && points[i][0] < x.high; i++) {
    const double off = points[i][1] - from - slope * (points[i][0] - x.low);
    least = lesser(least, off);
    most = greater(most, off);
  }
  return most - least;
}
