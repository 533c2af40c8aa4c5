#pragma once

#include <immintrin.h>

#include <cstdint>
#include <vector>

#include "kernels.hpp"

#define FOREGUARD_INLINE [[gnu::always_inline]] inline

namespace foreguard::FOREGUARD_ISA {

#if defined(__AVX512F__)
inline constexpr int kPartLanes = 8;
#elif defined(__AVX2__)
inline constexpr int kPartLanes = 4;
#else
inline constexpr int kPartLanes = 2;
#endif
inline constexpr int kParts = kLanes / kPartLanes;

/** One vector register. */
using Part = double __attribute__((vector_size(kPartLanes * sizeof(double))));
using Bits = std::uint64_t __attribute__((vector_size(kPartLanes * sizeof(double))));

FOREGUARD_INLINE Part splat(double value) { return value - Part{}; }
FOREGUARD_INLINE Bits bitsOf(Part a) { return reinterpret_cast<Bits>(a); }
FOREGUARD_INLINE Part partOf(Bits a) { return reinterpret_cast<Part>(a); }

inline constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;

FOREGUARD_INLINE Part magnitude(Part a) { return partOf(bitsOf(a) & ~kSignBit); }

#if defined(__AVX512F__)
FOREGUARD_INLINE Part root(Part a) { return _mm512_maskz_sqrt_pd(0xFF, a); }
FOREGUARD_INLINE bool anyAbove(Part a, double limit) { return _mm512_cmp_pd_mask(a, splat(limit), _CMP_GT_OQ) != 0; }
#elif defined(__AVX2__)
FOREGUARD_INLINE Part root(Part a) { return _mm256_sqrt_pd(a); }
FOREGUARD_INLINE bool anyAbove(Part a, double limit) {
  return _mm256_movemask_pd(_mm256_cmp_pd(a, splat(limit), _CMP_GT_OQ)) != 0;
}
#else
FOREGUARD_INLINE Part root(Part a) { return _mm_sqrt_pd(a); }
FOREGUARD_INLINE bool anyAbove(Part a, double limit) { return _mm_movemask_pd(_mm_cmpgt_pd(a, splat(limit))) != 0; }
#endif

/**
 * One number for each of kLanes independent problems.
 *
 * No operation mixes lanes or fuses a multiply with an add, so a lane's result depends neither on
 * the other lanes nor on the instruction set.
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
  return map([](Part x) { return magnitude(x); }, a);
}
FOREGUARD_INLINE Lanes sqrt(const Lanes& a) {
  return map([](Part x) { return root(x); }, a);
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

inline void writeLane(const std::vector<double>& from, int lane, LaneArray& to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    to[i][lane] = from[i];
  }
}

inline void clearLane(LaneArray& array, int lane) {
  for (Lanes& each : array) {
    each[lane] = 0;
  }
}

inline void readLane(const LaneArray& from, int lane, std::vector<double>& to) {
  to.resize(from.size());
  for (std::size_t i = 0; i < from.size(); ++i) {
    to[i] = from[i][lane];
  }
}

}  // namespace foreguard::FOREGUARD_ISA
