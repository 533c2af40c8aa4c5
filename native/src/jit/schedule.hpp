#pragma once

#include "jit/program.hpp"

namespace foreguard::jit {

/**
 * Orders the nodes but for loads and constants, which are operands to the processor.
 *
 * The traced order keeps few values alive, but in long chains. So wherever the next node would wait for an operand, a
 * later one that is ready goes first, as long as no more than `registers` values are in flight.
 */
std::vector<int> schedule(const Program& program, int registers);

}  // namespace foreguard::jit
