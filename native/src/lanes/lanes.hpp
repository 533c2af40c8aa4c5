#pragma once

#include <cstdint>
#include <vector>

#include "kernels/kernels.hpp"
#include "lanes/x86.hpp"

namespace foreguard::FOREGUARD_ISA {

inline constexpr int kParts = kLanes / kPartLanes;

using Bits = std::uint64_t __attribute__((vector_size(kPartLanes * sizeof(double))));

FOREGUARD_INLINE Bits bitsOf(Part a) { return reinterpret_cast<Bits>(a); }
FOREGUARD_INLINE Part partOf(Bits a) { return reinterpret_cast<Part>(a); }

inline constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;

/**
 * One number for each of kLanes independent problems.
 *
 * No operation mixes lanes, and each rounds once, so a lane's result depends neither on the other
 * lanes nor on the width of a register.
 */
struct alignas(64) Lanes {
  Part part[kParts];

  Lanes() = default;

  FOREGUARD_INLINE Lanes(double value) {
#pragma GCC unroll 16
    for (Part& each : part) {
      each = splat(value);
    }
  }

  double& operator[](int lane) { return reinterpret_cast<double*>(part)[lane]; }
  double operator[](int lane) const { return reinterpret_cast<const double*>(part)[lane]; }
};

using LaneArray = std::vector<Lanes>;

template <typename Function, typename... Operands>
FOREGUARD_INLINE Lanes map(Function function, const Operands&... operands) {
  Lanes result;
#pragma GCC unroll 16
  for (int i = 0; i < kParts; ++i) {
    result.part[i] = function(operands.part[i]...);
  }
  return result;
}

FOREGUARD_INLINE Lanes operator+(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x + y; }, a, b);
}
FOREGUARD_INLINE Lanes operator-(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x - y; }, a, b);
}
FOREGUARD_INLINE Lanes operator*(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x * y; }, a, b);
}
FOREGUARD_INLINE Lanes operator/(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x / y; }, a, b);
}
FOREGUARD_INLINE Lanes operator-(const Lanes& a) {
  return map([](Part x) { return -x; }, a);
}
FOREGUARD_INLINE void operator+=(Lanes& a, const Lanes& b) { a = a + b; }
FOREGUARD_INLINE void operator-=(Lanes& a, const Lanes& b) { a = a - b; }

/** Gives b where either is NaN. */
FOREGUARD_INLINE Lanes min(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x < y ? x : y; }, a, b);
}

/** Gives b where either is NaN. */
FOREGUARD_INLINE Lanes max(const Lanes& a, const Lanes& b) {
  return map([](Part x, Part y) { return x > y ? x : y; }, a, b);
}

FOREGUARD_INLINE Lanes abs(const Lanes& a) {
  return map([](Part x) { return partOf(bitsOf(x) & ~kSignBit); }, a);
}

/** a < b ? yes : no. */
FOREGUARD_INLINE Lanes ifLess(const Lanes& a, const Lanes& b, const Lanes& yes, const Lanes& no) {
  return map([](Part x, Part y, Part p, Part q) { return x < y ? p : q; }, a, b, yes, no);
}

/** a == b ? yes : no. */
FOREGUARD_INLINE Lanes ifEqual(const Lanes& a, const Lanes& b, const Lanes& yes, const Lanes& no) {
  return map([](Part x, Part y, Part p, Part q) { return x == y ? p : q; }, a, b, yes, no);
}

/** flag > 0 ? yes : no. */
FOREGUARD_INLINE Lanes choose(const Lanes& flag, const Lanes& yes, const Lanes& no) {
  return ifLess(0.0, flag, yes, no);
}

/** Whether some lane is above 0. It may decide how much work is done, but never a lane's result. */
inline bool any(const Lanes& flags) {
  Part most = flags.part[0];
  for (const Part& each : flags.part) {
    most = each > most ? each : most;
  }
  bool found = false;
  for (int lane = 0; lane < kPartLanes; ++lane) {
    found |= most[lane] > 0;
  }
  return found;
}

/** 0, 1 and so on up to `last`, in all lanes. */
inline LaneArray countTo(int last) {
  LaneArray counts(last + 1);
  for (int k = 0; k <= last; ++k) {
    counts[k] = k;
  }
  return counts;
}

}  // namespace foreguard::FOREGUARD_ISA
