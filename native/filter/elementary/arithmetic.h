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
#if DBL_MANT_DIG != 53 || INT_MAX < 2147483647
#error "The filter needs a double of 64 bits and an int of 32."
#endif
#if GUARD_MAX_OBSTACLES < 1 || GUARD_MAX_DELAY < 0
#error "GUARD_MAX_OBSTACLES must be at least 1, and GUARD_MAX_DELAY at least 0."
#endif

// Marks a function that only some problems use.
#ifdef __GNUC__
#define HELPER static inline __attribute__((unused))
#else
#define HELPER static inline
#endif

#define NX GUARD_STATES
#define NU GUARD_INPUTS
#define INF ((double)INFINITY)
#define NONE (-INF)
#define UNDEFINED ((double)NAN)
#define HALF_TURN 3.141592653589793

typedef guard_filter Filter;

// Unlike fmin and fmax, these give NaN if either operand is.
static inline double lesser(double a, double b) { return a <= b || isnan(a) ? a : b; }
static inline double greater(double a, double b) { return a >= b || isnan(a) ? a : b; }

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
