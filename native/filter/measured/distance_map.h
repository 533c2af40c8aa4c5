// The signed distance to the nearest cell of a map that is not free: never above the true one, and less than a cell
// below it. Java's CellDistance has the proof. A point (u, v) is in cells from the map's corner.
//
// The words hold, for each corner, twice its signed squared distance, plus 1 if the cell above it and to its right is
// free. Then come the cells before the first free one of each line: from the left, the right, the bottom and the top.
#pragma once

#include "tape/interval.h"

typedef struct guard_map_frame Map;

HELPER double cornerSquare(const Map* map, const int32_t* words, int column, int row) {
  const int32_t word = words[row * (map->width + 1) + column];
  return 0.5 * (word - (word & 1));
}

HELPER bool cellIsFree(const Map* map, const int32_t* words, int column, int row) {
  return column >= 0 && column < map->width && row >= 0 && row < map->height &&
         (words[row * (map->width + 1) + column] & 1) != 0;
}

HELPER bool mapCovers(const Map* map, double u, double v) {
  return u >= 0 && u <= map->width && v >= 0 && v <= map->height;
}

HELPER int cellOf(double coordinate, int cells) { return coordinate < cells ? (int)coordinate : cells - 1; }

HELPER double blendCorners(const double* corners, double s, double t) {
  const double below = corners[0] + s * (corners[1] - corners[0]);
  return below + t * (corners[2] + s * (corners[3] - corners[2]) - below);
}

// Returns a number that the squared distance is not below. It is at most 0 in a cell that is not free.
HELPER double squaredInCells(const Map* map, const int32_t* words, double u, double v) {
  const int column = cellOf(u, map->width);
  const int row = cellOf(v, map->height);
  const double s = u - column;
  const double t = v - row;
  double corners[4];
  for (int k = 0; k < 4; k++) {
    corners[k] = cornerSquare(map, words, column + k % 2, row + k / 2);
  }
  return blendCorners(corners, s, t) - (s * (1 - s) + t * (1 - t));
}

// Within a cell of the edge, the eight cells around give the distance exactly.
HELPER double distanceOnMap(const Map* map, const int32_t* words, double u, double v) {
  const double squared = squaredInCells(map, words, u, v);
  if (squared >= 1) {
    return sqrt(squared);
  }
  const int column = cellOf(u, map->width);
  const int row = cellOf(v, map->height);
  const double across[3] = {u - column, 0, 1 - (u - column)};
  const double up[3] = {v - row, 0, 1 - (v - row)};
  const bool isFree = cellIsFree(map, words, column, row);
  double nearest = 1;
  for (int k = 0; k < 9; k++) {
    if (cellIsFree(map, words, column + k % 3 - 1, row + k / 3 - 1) != isFree) {
      nearest = lesser(nearest, across[k % 3] * across[k % 3] + up[k / 3] * up[k / 3]);
    }
  }
  if (isFree) {
    return sqrt(greater(nearest, squared));
  }
  double depths[4];
  for (int k = 0; k < 4; k++) {
    depths[k] = sqrt(-cornerSquare(map, words, column + k % 2, row + k / 2));
  }
  return -greater(sqrt(nearest), blendCorners(depths, across[0], up[0]) + sqrt(nearest) * sqrt(0.5));
}

// Returns the distance to the nearest free cell, from a point that is some way beyond one side.
HELPER double depthBeyondSide(const int32_t* gaps, int count, double away, double along) {
  double best = INF;
  for (int step = -1; step <= 1; step += 2) {
    for (int k = (int)within(along, 0, count - 1); k >= 0 && k < count; k += step) {
      const double aside = greater(0, greater(k - along, along - k - 1));
      if (aside * aside + away * away >= best) {
        break;
      }
      best = lesser(best, aside * aside + (away + gaps[k]) * (away + gaps[k]));
    }
  }
  return sqrt(best);
}

HELPER double distanceInCells(const Map* map, const int32_t* words, double u, double v) {
  if (!isfinite(u + v)) {
    return UNDEFINED;
  }
  const int width = map->width;
  const int height = map->height;
  const double edgeU = within(u, 0, width);
  const double edgeV = within(v, 0, height);
  const double atEdge = distanceOnMap(map, words, edgeU, edgeV);
  if (mapCovers(map, u, v)) {
    return atEdge;
  }
  const int32_t* gaps = words + (width + 1) * (height + 1);
  const double depth = u != edgeU ? depthBeyondSide(gaps + (u < 0 ? 0 : height), height, fabs(u - edgeU), v)
                                  : depthBeyondSide(gaps + 2 * height + (v < 0 ? 0 : width), width, fabs(v - edgeV), u);
  return greater(atEdge - sqrt((u - edgeU) * (u - edgeU) + (v - edgeV) * (v - edgeV)), -depth - 0.94);
}

// Bounds the distance on the box with the centre (u, v) and the half sides a and b. The lines between cells cut a small
// box into rectangles, whose corners bound it. Any other is bounded from its centre, by the steepest slope.
HELPER Interval intervalInCells(const Map* map, const int32_t* words, double u, double v, double a, double b) {
  if ((2 * a + 2) * (2 * b + 2) <= 400 && mapCovers(map, u - a, v - b) && mapCovers(map, u + a, v + b)) {
    const int left = (int)(u - a);
    const int right = (int)ceil(u + a);
    const int bottom = (int)(v - b);
    const int top = (int)ceil(v + b);
    double least = INF;
    double most = 0;
    for (int row = bottom; row <= top; row++) {
      const double y = row == bottom ? v - b : row == top ? v + b : row;
      for (int column = left; column <= right; column++) {
        const double x = column == left ? u - a : column == right ? u + a : column;
        const double squared = squaredInCells(map, words, x, y);
        least = lesser(least, squared);
        most = greater(most, squared);
      }
    }
    least -= lesser(a * a, 0.25) + lesser(b * b, 0.25);
    if (least >= 1) {
      return intervalOf(sqrt(least), sqrt(most));
    }
  }
  const double radius = sqrt(a * a + b * b);
  const double change = lesser(2.2 * radius, radius + 1);
  const double centre = distanceInCells(map, words, u, v);
  return intervalOf(centre - change, centre + change);
}

HELPER double mapColumn(const Map* map, double x, double y) {
  return map->cosine * (x - map->x) + map->sine * (y - map->y);
}
HELPER double mapRow(const Map* map, double x, double y) {
  return map->cosine * (y - map->y) - map->sine * (x - map->x);
}
HELPER double inWorld(const Map* map, double cells) { return (cells - 1e-9) * map->resolution; }

HELPER double mapAt(const Map* map, const int32_t* words, double x, double y) {
  return inWorld(map, distanceInCells(map, words, mapColumn(map, x, y), mapRow(map, x, y)));
}

HELPER Interval mapInterval(const Map* map, const int32_t* words, Interval x, Interval y) {
  const double a = (x.high - x.low) / 2;
  const double b = (y.high - y.low) / 2;
  const Interval cells =
      intervalInCells(map, words, mapColumn(map, x.low + a, y.low + b), mapRow(map, x.low + a, y.low + b),
                      fabs(map->cosine) * a + fabs(map->sine) * b, fabs(map->sine) * a + fabs(map->cosine) * b);
  return intervalOf(inWorld(map, cells.low), inWorld(map, cells.high));
}

// A map has no feature that is narrower than a cell.
HELPER double mapRoughness(const Map* map, Interval x, Interval y, double pairs) {
  return greater(x.high - x.low, y.high - y.low) <= pairs * map->resolution ? 0 : INF;
}
