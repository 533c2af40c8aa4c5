#pragma once

#include "jit/program.hpp"

namespace foreguard::jit {

/** kAvx512Half runs only the first half of the lanes. */
enum class Target { kInterpreter, kAvx2, kAvx512, kAvx512Half };

/**
 * A program as a function that runs at any address. It runs `stages` > 0 times, on at least the first `lanes` lanes,
 * and may change the table of streams.
 */
struct Assembly {
  using Entry = void (*)(void** streams, void* scratch, int stages, int lanes);

  std::vector<std::uint8_t> bytes;
  /** In entries of kLanes numbers. */
  int scratchCount = 0;
};

/** The code refers to the program's calls, so these must outlive it. */
Assembly assemble(const Program& program, Target target);

}  // namespace foreguard::jit
