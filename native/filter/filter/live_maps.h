// The calls that replace a map. Its memory holds its walls and their boxes, some working space, and then its words.
#pragma once

#include "filter/filter_builder.h"
#include "measured/map_maker.h"
#include "verifier/commitment.h"

static bool isUsableGrid(const guard_grid* grid) {
  return grid->cells && grid->width > 0 && grid->width <= 1 << 14 && grid->height > 0 && grid->height <= 1 << 14 &&
         grid->width * grid->height <= 1 << 24 && grid->resolution >= 1e-30 &&
         fabs(grid->x) + fabs(grid->y) + fabs(grid->yaw) + grid->resolution <= 1e30;
}

// Only the gap from a shape needs the walls.
static inline size_t numbersForWalls(int walls) {
  return kMeasuresWalls ? (size_t)walls * kBall + (size_t)GUARD_BOXES(walls) * kBox : 0;
}

// A map has a wall as soon as it has a free cell, since nothing beyond it is free.
size_t guard_map_bytes(const guard_grid* grid) {
  const int walls = isUsableGrid(grid) ? traceWalls(grid, NULL) : 0;
  if (walls == 0 || walls > 4000000) {
    return 0;
  }
  const size_t width = (size_t)grid->width;
  const size_t height = (size_t)grid->height;
  return sizeof(double) * (numbersForWalls(walls) + 2 * (width + 1)) +
         sizeof(int32_t) * ((width + 1) * (height + 1) + 2 * (width + height));
}

guard_map guard_make_map(const guard_grid* grid, void* memory, size_t bytes) {
  guard_map map;
  memset(&map, 0, sizeof map);
  const size_t needed = guard_map_bytes(grid);
  if (needed == 0) {
    map.error =
        "a map's cells are not usable; give 1 to 16,384 a side and up to 2^24 in all, with some free and under 4 "
        "million pieces of wall, a finite pose, and a resolution above 0";
    return map;
  }
  if (!memory || bytes < needed || (uintptr_t)memory % sizeof(double) != 0) {
    map.error = "a map's memory is too small, or not aligned for a double; give it guard_map_bytes, as from malloc";
    return map;
  }
  double* balls = (double*)memory;
  const int walls = kMeasuresWalls ? traceWalls(grid, balls) : 0;
  double* boxes = balls + (size_t)walls * kBall;
  double* work = balls + numbersForWalls(walls);
  int32_t* words = (int32_t*)(work + 2 * (grid->width + 1));
  const BallTree tree = {balls, boxes, walls, depthFor(walls, GUARD_BOXES(walls))};
  if (kMeasuresWalls) {
    buildTree(balls, walls, tree.depth, boxes);
  }
  measureCells(grid, words, work);
  const double resolution = grid->resolution;
  const Map frame = {grid->x,     grid->y,     cos(grid->yaw) / resolution, sin(grid->yaw) / resolution, resolution,
                     grid->width, grid->height};
  map.frame = frame;
  map.walls = tree;
  map.words = words;
  return map;
}

bool guard_set_map(guard_filter* filter, int map, guard_map made) {
  if (!requireReady(filter) || map < 0 || map >= GUARD_MAPS) {
    return refuse(filter, "there is no such map; give one of the GUARD_MAP_ names");
  }
  if (!made.words) {
    return refuse(filter, made.error ? made.error : "a map was never made; give what guard_make_map returned");
  }
  filter->maps[map] = made;
  changeWorld(filter);
  if (kHasMapInDynamics) {
    forgetTubes(filter);
  }
  forgetMemo(filter->memo);
  return true;
}
