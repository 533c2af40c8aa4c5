// Numbers and short vectors.
#pragma once

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "The filter's statuses rest on NaN and infinity. Compile this file without -ffast-math, -Ofast and the like."
#endif
#if defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__) || defined(_M_FP_FAST)
#error \
    "The filter's bounds rest on IEEE arithmetic. Compile this file without -funsafe-math-optimizations or its parts."
#endif
#if DBL_MANT_DIG != 53 || INT_MAX < 2147483647
#error "The filter needs a double of 64 bits and an int of 32."
#endif
#if GUARD_MAX_OBSTACLES < 1 || GUARD_MAX_DELAY < 0
#error "GUARD_MAX_OBSTACLES must be at least 1, and GUARD_MAX_DELAY at least 0."
#endif
#if GUARD_TUBES != 0 && GUARD_TUBES != 1
#error "GUARD_TUBES must be 0 or 1."
#endif

// No macro tells of this flag, so the name of an impossible type does.
typedef char
    TheBoundsNeedDoubleConstants_CompileWithout_fsingle_precision_constant[sizeof 0.1 == sizeof(double) ? 1 : -1];

// Marks a function that only some problems use.
#ifdef __GNUC__
#define HELPER static inline __attribute__((unused))
#else
#define HELPER static inline
#endif

#define NX GUARD_NX
#define NU GUARD_INPUTS
#define INF ((double)INFINITY)
#define NONE (-INF)
#define UNDEFINED ((double)NAN)
#define HALF_TURN 3.141592653589793

typedef guard_filter Filter;

// Unlike fmin and fmax, these give NaN if either operand is.
static inline double lesser(double a, double b) { return a <= b || isnan(a) ? a : b; }
static inline double greater(double a, double b) { return a >= b || isnan(a) ? a : b; }

// Some compilers give up IEEE arithmetic under flags that leave no trace in a macro.
static bool hasSoundArithmetic(void) {
  const volatile double undefined = UNDEFINED;
  const volatile double infinite = INF;
  const volatile double one = 1;
  const double large = 1e30 * one;
  return isnan(undefined) && !isfinite(infinite) && (one + large) - large != 1;
}

static inline double within(double value, double low, double high) {
  return value < low ? low : value > high ? high : value;
}

// Unlike pow, it does not hide an undefined exponent of 1.
HELPER double power(double a, double b) { return fabs(a) == 1 && !isfinite(b) ? UNDEFINED : pow(a, b); }

static inline void copyVector(const double* from, double* to, int count) {
  for (int i = 0; i < count; i++) {
    to[i] = from[i];
  }
}

static inline bool allFinite(const double* vector, int count) {
  for (int i = 0; i < count; i++) {
    if (!isfinite(vector[i])) {
      return false;
    }
  }
  return true;
}

// Tells 0 from -0.
static inline bool identical(const double* a, const double* b, int count) {
  for (int i = 0; i < count; i++) {
    if (a[i] != b[i] || !signbit(a[i]) != !signbit(b[i])) {
      return false;
    }
  }
  return true;
}
