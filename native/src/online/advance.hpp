#pragma once

#include "problem/path.hpp"

namespace foreguard {

/**
 * Makes a warm start for a state that lies some way along a path. It leaves out the part that has been passed, and
 * stretches the rest, so that it ends where the path does.
 */
void advancePath(const Transcription& problem, const Path& path, const double* state, Path& start);

}  // namespace foreguard
