#pragma once

#include <array>
#include <cmath>

#include "lanes/lanes.hpp"

/**
 * Elementary functions on a vector register, good to a few units in the last place. Each reduces
 * its argument to a short interval and sums a Taylor series there. Lanes that a reduction cannot
 * take go to the C library.
 */
namespace foreguard::FOREGUARD_ISA::elementary {

inline constexpr double kPi = 3.14159265358979323846;
/** Adding this rounds to a whole number, which then stands in the low bits. */
inline constexpr double kRounder = 0x1.8p52;
/** ln 2, with a head short enough for exact multiples. */
inline constexpr double kLn2Head = 0x1.62e42feep-1;
inline constexpr double kLn2Tail = 0x1.a39ef35793c76p-33;

/** sign^i / (first + stride i)! */
template <int Count>
constexpr std::array<double, Count> inverseFactorials(int first, int stride, double sign) {
  std::array<double, Count> terms{};
  double factorial = 1;
  double power = 1;
  for (int i = 0, n = 1; i < Count; ++i, power *= sign) {
    for (; n <= first + stride * i; ++n) {
      factorial *= n;
    }
    terms[i] = power / factorial;
  }
  return terms;
}

/** sign^i / (3 + 2 i) */
template <int Count>
constexpr std::array<double, Count> inverseOdds(double sign) {
  std::array<double, Count> terms{};
  double power = 1;
  for (int i = 0; i < Count; ++i, power *= sign) {
    terms[i] = power / (3 + 2 * i);
  }
  return terms;
}

/** Horner's rule on pairs of terms, which halves the chain of dependent operations. */
template <std::size_t Count>
FOREGUARD_INLINE Part polynomial(const std::array<double, Count>& terms, Part x) {
  const Part square = x * x;
  constexpr int kTop = (static_cast<int>(Count) - 1) / 2 * 2;
  Part sum = Count % 2 == 1 ? splat(terms[kTop]) : terms[kTop] + terms[Count - 1] * x;
#pragma GCC unroll 16
  for (int i = kTop - 2; i >= 0; i -= 2) {
    sum = sum * square + (terms[i] + terms[i + 1] * x);
  }
  return sum;
}

inline constexpr double kLargestAngle = 1e6;

[[gnu::noinline, gnu::cold]] inline void sinCosOfLargeAngles(Part x, Part& sine, Part& cosine) {
  for (int i = 0; i < kPartLanes; ++i) {
    if (std::abs(x[i]) > kLargestAngle) {
      sine[i] = std::sin(x[i]);
      cosine[i] = std::cos(x[i]);
    }
  }
}

FOREGUARD_INLINE void sinCos(Part x, Part& sine, Part& cosine) {
  constexpr auto kSine = inverseFactorials<7>(3, 2, -1);
  constexpr auto kCosine = inverseFactorials<8>(2, 2, -1);
  const Part shifted = x * (2 / kPi) + kRounder;
  const Part turns = shifted - kRounder;
  const Part r = ((x - turns * 0x1.921fb544p0) - turns * 0x1.0b4611a6p-34) - turns * 0x1.3198a2e037073p-69;
  const Part square = r * r;
  const Part s = r - r * square * polynomial(kSine, square);
  const Part c = 1.0 - square * polynomial(kCosine, square);
  const Bits quadrant = bitsOf(shifted);
  const auto even = (quadrant & 1U) == 0;
  sine = partOf(bitsOf(even ? s : c) ^ ((quadrant << 62U) & kSignBit));
  cosine = partOf(bitsOf(even ? c : s) ^ (((quadrant + 1U) << 62U) & kSignBit));
  if (anyAbove(magnitude(x), kLargestAngle)) {
    sinCosOfLargeAngles(x, sine, cosine);
  }
}

FOREGUARD_INLINE Part powerOfTwo(Part whole) { return partOf((bitsOf(whole + kRounder) + 1023U) << 52U); }

/** e^x = 2^twos (1 + the result). */
FOREGUARD_INLINE Part reducedExp(Part x, Part& twos) {
  constexpr auto kTerms = inverseFactorials<12>(2, 1, 1);
  twos = (x * (1 / (kLn2Head + kLn2Tail)) + kRounder) - kRounder;
  const Part r = (x - twos * kLn2Head) - twos * kLn2Tail;
  return r + r * r * polynomial(kTerms, r);
}

inline Part exp(Part x) {
  x = x > 720.0 ? splat(720) : (x < -760.0 ? splat(-760) : x);
  Part twos;
  const Part rest = reducedExp(x, twos);
  const Part half = (twos * 0.5 + kRounder) - kRounder;
  return (1.0 + rest) * powerOfTwo(half) * powerOfTwo(twos - half);
}

inline Part tanh(Part x) {
  const Part size = magnitude(x);
  Part twos;
  const Part rest = reducedExp(size > 25.0 ? splat(50) : size + size, twos);
  const Part scale = powerOfTwo(twos);
  const Part grown = scale * rest + (scale - 1.0);
  return partOf(bitsOf(grown / (grown + 2.0)) | (bitsOf(x) & kSignBit));
}

inline Part log(Part x) {
  constexpr auto kTerms = inverseOdds<10>(1);
  const auto tiny = x < 0x1p-1000;
  const Bits bits = bitsOf(tiny ? x * 0x1p100 : x);
  const Part fraction = partOf((bits & ((std::uint64_t{1} << 52U) - 1)) | bitsOf(splat(1)));
  const Part exponent = partOf((bits >> 52U) | bitsOf(splat(0x1p52))) - (0x1p52 + 1023);
  const auto high = fraction > 1.4142135623730951;
  const Part m = high ? fraction * 0.5 : fraction;
  const Part twos = (high ? exponent + 1.0 : exponent) - (tiny ? splat(100) : splat(0));
  const Part s = (m - 1.0) / (m + 1.0);
  const Part series = 2.0 * (s + s * (s * s) * polynomial(kTerms, s * s));
  const Part finite = twos * kLn2Head + (series + twos * kLn2Tail);
  const Part special = x == 0.0 ? splat(-kInfinity) : splat(std::nan(""));
  return x > 0.0 ? (x < kInfinity ? finite : x) : special;
}

inline Part atan2(Part y, Part x) {
  constexpr auto kTerms = inverseOdds<11>(-1);
  constexpr double kTanEighthPi = 0.41421356237309503;
  const Part rise = magnitude(y);
  const Part run = magnitude(x);
  const auto steep = rise > run;
  const Part quotient = (steep ? run : rise) / (steep ? rise : run);
  const Part ratio = rise == run ? (run == 0.0 ? splat(0) : splat(1)) : quotient;
  const auto near = ratio < 0.2;
  const auto far = ratio > 0.67;
  const Part centre = near ? splat(0) : (far ? splat(1) : splat(kTanEighthPi));
  const Part r = (ratio - centre) / (1.0 + ratio * centre);
  Part angle =
      (near ? splat(0) : (far ? splat(kPi / 4) : splat(kPi / 8))) + (r - r * (r * r) * polynomial(kTerms, r * r));
  angle = steep ? kPi / 2 - angle : angle;
  angle = (bitsOf(x) & kSignBit) == 0 ? angle : kPi - angle;
  return partOf(bitsOf(angle) | (bitsOf(y) & kSignBit));
}

inline Part pow(Part base, Part exponent) {
  const Part power = exponent * log(base);
  Part result = exp(power);
  for (int i = 0; i < kPartLanes; ++i) {
    if (!(std::abs(power[i]) < 40)) {
      result[i] = std::pow(base[i], exponent[i]);
    }
  }
  return result;
}

}  // namespace foreguard::FOREGUARD_ISA::elementary
