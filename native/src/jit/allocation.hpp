#pragma once

#include "jit/program.hpp"

namespace foreguard::jit {

/** Where a value is. */
struct Place {
  enum Kind { kNowhere, kRegister, kConstant, kScratch, kStream };

  Kind kind = kNowhere;
  int index = 0;
  int stream = 0;

  bool operator==(const Place& other) const {
    return kind == other.kind && index == other.index && stream == other.stream;
  }
};

/** A node with places for values. Every move is a kStore, and any other result goes to a register. */
struct Step {
  Code code;
  Place target;
  std::array<Place, 4> operands;
  std::uint64_t detail;
};

struct Allocation {
  std::vector<Step> steps;
  std::vector<std::uint64_t> constants;
  int scratchCount = 0;
};

/**
 * Gives registers to the values of the nodes in `order`. When none is free, the value that is read last gives up its
 * own. It goes to the scratch memory, unless a stream holds it already.
 */
Allocation allocate(const Program& program, const std::vector<int>& order, int registers);

}  // namespace foreguard::jit
