#pragma once

#include <vector>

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
};

struct Instruction {
  Op op;
  int target;
  int a;
  int b;
  int c;
};

/** Straight-line code over numbered slots: the inputs, then the constants, then temporaries. */
struct Tape {
  int inputCount = 0;
  int slotCount = 0;
  std::vector<double> constants;
  std::vector<Instruction> code;
  std::vector<int> outputs;
};

}  // namespace foreguard
