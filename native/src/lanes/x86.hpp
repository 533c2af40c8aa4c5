#pragma once

#include <immintrin.h>

#include <cmath>

#include "jit/assembler.hpp"

#define FOREGUARD_INLINE [[gnu::always_inline]] inline

// All that the vector code knows of its processor. The rest uses the compiler's portable vectors.
namespace foreguard::FOREGUARD_ISA {

#if defined(__AVX512F__)
inline constexpr int kPartLanes = 8;
inline constexpr jit::Target kTarget = jit::Target::kAvx512;
#elif defined(__AVX2__)
inline constexpr int kPartLanes = 4;
inline constexpr jit::Target kTarget = jit::Target::kAvx2;
#else
inline constexpr int kPartLanes = 2;
inline constexpr jit::Target kTarget = jit::Target::kInterpreter;
#endif

inline constexpr bool kHasFusedMulAdd = kTarget != jit::Target::kInterpreter;

/** One vector register. */
using Part = double __attribute__((vector_size(kPartLanes * sizeof(double))));

FOREGUARD_INLINE Part splat(double value) { return value - Part{}; }

#if defined(__AVX512F__)
FOREGUARD_INLINE Part root(Part a) { return _mm512_maskz_sqrt_pd(0xFF, a); }
FOREGUARD_INLINE Part fusedMulAdd(Part a, Part b, Part c) { return _mm512_fmadd_pd(a, b, c); }
#elif defined(__AVX2__)
FOREGUARD_INLINE Part root(Part a) { return _mm256_sqrt_pd(a); }
FOREGUARD_INLINE Part fusedMulAdd(Part a, Part b, Part c) { return _mm256_fmadd_pd(a, b, c); }
#else
FOREGUARD_INLINE Part root(Part a) { return _mm_sqrt_pd(a); }
FOREGUARD_INLINE Part fusedMulAdd(Part a, Part b, Part c) {
  return Part{std::fma(a[0], b[0], c[0]), std::fma(a[1], b[1], c[1])};
}
#endif

}  // namespace foreguard::FOREGUARD_ISA
