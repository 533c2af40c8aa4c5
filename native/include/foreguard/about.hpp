#pragma once

namespace foreguard {

/** The version of the IPOPT that this library was compiled against, such as "3.14.12". */
const char* ipoptVersion();

/** How the OpenBLAS in use was built, and which kernels it chose for this processor. */
const char* blasConfiguration();

}  // namespace foreguard
