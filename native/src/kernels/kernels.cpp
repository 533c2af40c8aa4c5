#include "kernels/kernels.hpp"

#include <strings.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace foreguard {

std::vector<const Kernels*> supportedKernels() {
  std::vector<const Kernels*> supported;
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    supported.push_back(&avx512::kernels());
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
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
    if (name.empty() || strcasecmp(name.c_str(), kernels->name) == 0) {
      return *kernels;
    }
    offered += std::string(" ") + kernels->name;
  }
  throw std::invalid_argument("FOREGUARD_SIMD is '" + name +
                              "', which is no instruction set of this processor. Unset it, or use one of:" + offered +
                              ".");
}

}  // namespace foreguard
