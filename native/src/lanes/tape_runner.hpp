#pragma once

#include "lanes/lanes.hpp"
#include "tape.hpp"

namespace foreguard::FOREGUARD_ISA {

/** Interprets a tape on all lanes at once. */
class TapeRunner {
 public:
  explicit TapeRunner(const Tape& tape);

  /** The inputs, in order. A run leaves them as they are. */
  Lanes* inputs() { return slots_.data(); }
  const Lanes& output(int index) const { return slots_[outputs_[index]]; }
  void run();

 private:
  /** The tape's code, with byte offsets in place of slot numbers. */
  std::vector<Instruction> code_;
  std::vector<int> outputs_;
  LaneArray slots_;
};

}  // namespace foreguard::FOREGUARD_ISA
