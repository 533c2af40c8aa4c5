#include "foreguard/about.hpp"

#include <IpoptConfig.h>

extern "C" char* openblas_get_config();

namespace foreguard {

const char* ipoptVersion() { return IPOPT_VERSION; }

const char* blasConfiguration() { return openblas_get_config(); }

}  // namespace foreguard
