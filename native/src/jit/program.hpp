#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

namespace foreguard::jit {

/** The primitives. Each works lane by lane on its operands a, b, c and d, and rounds once. */
enum class Code : int {
  kConstant,
  kLoad,
  kStore,
  kAdd,
  kSub,
  kMul,
  /** a * b + c */
  kMulAdd,
  /** c - a * b */
  kMulSub,
  kDiv,
  kSqrt,
  /** a < b ? a : b */
  kMin,
  /** a > b ? a : b */
  kMax,
  kAnd,
  kOr,
  kXor,
  kShiftLeft,
  kShiftRight,
  /** a < b ? c : d */
  kIfLess,
  kIfAtMost,
  kIfEqual,
  /** b where a has its sign bit, else c. */
  kIfSign,
  /** function(c, d) where a > limit, else b. */
  kCall,
  /** The eight bytes at the address that a's bits give, plus the node's offset. They must not change during a run. */
  kGather,
};

inline constexpr int kNone = -1;

/** An operation on the results of earlier nodes. */
struct Node {
  Code code;
  std::array<int, 4> operands;
  /** A constant's bits, a shift's length, a call's number, a gather's offset, or the place of a load or a store. */
  std::uint64_t detail;

  static std::uint64_t place(int stream, int index) {
    return static_cast<std::uint64_t>(stream) << 32U | static_cast<std::uint32_t>(index);
  }
  int stream() const { return static_cast<int>(detail >> 32U); }
  int index() const { return static_cast<int>(static_cast<std::uint32_t>(detail)); }

  bool operator==(const Node& other) const {
    return std::tie(code, operands, detail) == std::tie(other.code, other.operands, other.detail);
  }
};

/** A C function that is called for each lane that needs it. It must not throw. */
struct Call {
  double (*function)(const void* context, double x, double y);
  const void* context;
  double limit;

  bool operator==(const Call& other) const {
    return std::tie(function, context, limit) == std::tie(other.function, other.context, other.limit);
  }
};

/**
 * Straight-line code on streams, which are arrays of kLanes numbers an entry.
 *
 * A place is loaded at most once and stored at most once, in that order. No two places may be the same memory.
 */
struct Program {
  std::vector<Node> nodes;
  std::vector<Call> calls;
  /** How many entries each stream moves on between one stage and the next. */
  std::vector<int> strides;

  bool operator==(const Program& other) const {
    return nodes == other.nodes && calls == other.calls && strides == other.strides;
  }
};

}  // namespace foreguard::jit
