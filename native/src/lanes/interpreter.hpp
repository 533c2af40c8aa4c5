#pragma once

#include "jit/program.hpp"
#include "lanes/lanes.hpp"

namespace foreguard::FOREGUARD_ISA {

/** Runs a program node by node. If it fuses, machine code must give the same bits. */
class Interpreter {
 public:
  /** Fusing is slow on a processor that has no instruction for it. */
  explicit Interpreter(const jit::Program& program, bool fuses = kHasFusedMulAdd);

  void run(void* const* streams);

 private:
  /** An entry of a stream, or of the slots, which are the stream after the last. */
  struct Place {
    int stream;
    int index;
  };

  /** Every copy is a kStore. */
  struct Step {
    jit::Code code;
    int detail;
    /** How many steps from this one on have its code and detail. */
    int alike;
    Place target;
    std::array<Place, 4> operands;
  };

  /** These return the next step that differs. */
  const Step* runAlike(const Step* step) const;
  template <typename Function>
  const Step* apply(const Step* step, Function function) const;

  const jit::Program& program_;
  bool fuses_;
  std::vector<Step> steps_;
  LaneArray slots_;
  std::vector<void*> streams_;
};

}  // namespace foreguard::FOREGUARD_ISA
