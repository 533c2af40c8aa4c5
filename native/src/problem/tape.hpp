#pragma once

#include <memory>
#include <vector>

#include "problem/broadcast.hpp"
#include "problem/measured.hpp"

namespace foreguard {

/** The operations of a tape, in the order of the Java enum Op. */
enum class Op : int {
  kAdd,
  kSub,
  kMul,
  kDiv,
  kNeg,
  kMulAdd,
  kMulSub,
  kSqrt,
  kAbs,
  kMin,
  kMax,
  kSelect,
  kSin,
  kCos,
  kSinCos,
  kTan,
  kAsin,
  kAcos,
  kAtan,
  kAtan2,
  kExp,
  kLog,
  kTanh,
  kPow,
  kCall,
};

inline constexpr Op kLastOp = Op::kCall;

struct Instruction {
  Op op;
  int target;
  int a;
  int b;
  int c;
  /** What kCall reads: kReadingCount times the number of a map or a lookup, plus the Reading. */
  int call = 0;
};

/** Straight-line code over numbered slots: the inputs, then the constants, then temporaries. */
struct Tape {
  int inputCount = 0;
  int slotCount = 0;
  std::vector<double> constants;
  std::vector<Instruction> code;
  std::vector<int> outputs;
  /** If there are any, they are the first inputs, and callers pass only the rest. */
  std::shared_ptr<const Parameters> parameters{};
  std::shared_ptr<const MeasuredList> measured{};

  int parameterCount() const { return parameters ? static_cast<int>(parameters->size()) : 0; }
};

}  // namespace foreguard
