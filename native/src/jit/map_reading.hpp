#pragma once

#include "jit/elementary.hpp"
#include "problem/measured.hpp"

namespace foreguard::jit {

/**
 * Adds a map's distance to the present trace, with the bits of MapDistance::at, or a derivative of its spline. `frame`
 * is the stream of the map's frame. A rough Hessian lacks its convex part.
 */
Value readMap(const Measured& map, View frame, Reading reading, Value x, Value y, Accuracy accuracy);

}  // namespace foreguard::jit
