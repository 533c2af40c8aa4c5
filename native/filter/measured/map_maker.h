// Measures a map's cells: the words that distance_map.h reads, and the walls between free cells and others.
#pragma once

#include "measured/ball_tree.h"
#include "measured/distance_map.h"

// Beyond any distance on a map, and the longest piece of wall. Both are in cells.
enum { kFarCells = 1 << 15, kLongestWall = 8 };

static inline bool isFreeIn(const guard_grid* grid, int column, int row) {
  return column >= 0 && column < grid->width && row >= 0 && row < grid->height &&
         grid->cells[row * grid->width + column] == 0;
}

// The words hold a distance to what is not free as it is, and one to what is free negated. At a corner, one is 0.
static inline int32_t ownPart(int32_t word, int sign) { return sign * word > 0 ? sign * word : 0; }

// Writes each corner's signed distance to the nearest in its column that touches the other kind of cell.
static void measureColumns(const guard_grid* grid, int32_t* words) {
  const int stride = grid->width + 1;
  for (int row = 0, at = 0; row <= grid->height; row++) {
    for (int column = 0; column < stride; column++, at++) {
      int open = 0;
      for (int k = 0; k < 4; k++) {
        open += isFreeIn(grid, column - k % 2, row - k / 2);
      }
      const int sign = open == 4 ? 1 : open == 0 ? -1 : 0;
      words[at] = sign * (row == 0 ? kFarCells : (int32_t)lesser(kFarCells, ownPart(words[at - stride], sign) + 1));
    }
  }
  for (int at = stride * grid->height - 1; at >= 0; at--) {
    const int sign = words[at] < 0 ? -1 : 1;
    words[at] = sign * (int32_t)lesser(sign * words[at], ownPart(words[at + stride], sign) + 1);
  }
}

// Turns a row's distances of one sign into squared distances in the plane, by the lower envelope of the parabolas
// x^2 - 2 x sites[k] + heights[k] (Felzenszwalb and Huttenlocher). All the arithmetic is exact.
static void measureRow(int32_t* row, int count, int sign, double* sites, double* heights) {
  int top = -1;
  for (int x = 0; x < count; x++) {
    const double height = (double)ownPart(row[x], sign) * ownPart(row[x], sign) + (double)x * x;
    while (top > 0 && (height - heights[top]) * (sites[top] - sites[top - 1]) <=
                          (heights[top] - heights[top - 1]) * (x - sites[top])) {
      top--;
    }
    sites[++top] = x;
    heights[top] = height;
  }
  for (int x = 0, k = 0; x < count; x++) {
    while (k < top && heights[k + 1] - heights[k] <= 2.0 * x * (sites[k + 1] - sites[k])) {
      k++;
    }
    row[x] = sign * row[x] > 0 ? sign * (int32_t)(x * (x - 2 * sites[k]) + heights[k]) : row[x];
  }
}

static inline void lowerGap(int32_t* gap, int cells) { *gap = cells < *gap ? cells : *gap; }

// Writes all the words. It works in two numbers for each corner of a row.
static void measureCells(const guard_grid* grid, int32_t* words, double* work) {
  const int width = grid->width;
  const int height = grid->height;
  int32_t* gaps = words + (width + 1) * (height + 1);
  for (int k = 0; k < 2 * (width + height); k++) {
    gaps[k] = INT32_MAX;
  }
  measureColumns(grid, words);
  for (int row = 0; row <= height; row++, words += width + 1) {
    measureRow(words, width + 1, 1, work, work + width + 1);
    measureRow(words, width + 1, -1, work, work + width + 1);
    for (int column = 0; column <= width; column++) {
      words[column] = 2 * words[column] + isFreeIn(grid, column, row);
      if (isFreeIn(grid, column, row)) {
        lowerGap(gaps + row, column);
        lowerGap(gaps + height + row, width - 1 - column);
        lowerGap(gaps + 2 * height + column, row);
        lowerGap(gaps + 2 * height + width + column, height - 1 - row);
      }
    }
  }
}

// A wall is held as the path of a point from the time -1 to 1, so that the search of a moving cloud serves a map too.
// It ends at a corner, and u and v are half its length along each axis.
static void writeWall(const guard_grid* grid, int column, int row, double u, double v, double* ball) {
  const double cosine = cos(grid->yaw) * grid->resolution;
  const double sine = sin(grid->yaw) * grid->resolution;
  memset(ball, 0, kBall * sizeof *ball);
  ball[0] = grid->x + cosine * (column - u) - sine * (row - v);
  ball[1] = grid->y + sine * (column - u) + cosine * (row - v);
  ball[kVelocity] = cosine * u - sine * v;
  ball[kVelocity + 1] = sine * u + cosine * v;
}

// Returns the number of walls, and writes them unless the pointer is null. They run in the direction (i, j).
static int traceWalls(const guard_grid* grid, double* balls) {
  int count = 0;
  for (int i = 1, j = 0; j < 2; i--, j++) {
    for (int line = 0; line <= i * grid->height + j * grid->width; line++) {
      for (int along = 0, run = 0; along <= i * grid->width + j * grid->height; along++) {
        const int column = i * along + j * line;
        const int row = j * along + i * line;
        const bool isWall = isFreeIn(grid, column, row) != isFreeIn(grid, column - j, row - i);
        if (run == kLongestWall || (run > 0 && !isWall)) {
          if (balls) {
            writeWall(grid, column, row, i * run / 2.0, j * run / 2.0, balls + (size_t)count * kBall);
          }
          count++;
          run = 0;
        }
        run += isWall;
      }
    }
  }
  return count;
}
