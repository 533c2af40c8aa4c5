#include "kernels.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace foreguard {

std::vector<const Kernels*> supportedKernels() {
  std::vector<const Kernels*> supported;
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    supported.push_back(&avx512::kernels());
  }
  if (__builtin_cpu_supports("avx2")) {
    supported.push_back(&avx2::kernels());
  }
  supported.push_back(&baseline::kernels());
  return supported;
}

const Kernels& chooseKernels() {
  const char* wanted = std::getenv("FOREGUARD_SIMD");
  const std::string name = wanted == nullptr ? "" : wanted;
  std::string offered;
  for (const Kernels* kernels : supportedKernels()) {
    if (name.empty() || name == kernels->name) {
      return *kernels;
    }
    offered += std::string(" ") + kernels->name;
  }
  throw std::invalid_argument("FOREGUARD_SIMD is '" + name +
                              "', which this processor cannot run. Unset it, or use one of:" + offered + ".");
}

}  // namespace foreguard
