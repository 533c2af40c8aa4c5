# Finds the folder that holds IPOPT 3.14 and OpenBLAS. Unless IPOPT_PREFIX names one, it is made from conda-forge
# packages in the user's cache, where all checkouts share it.

# The notice pins each bundled package, so it cannot differ from what is installed. Another OpenBLAS may change tables,
# and later builds of IPOPT pull in SPRAL, which needs a newer C++ runtime than Debian 12 has.
get_filename_component(notice "${CMAKE_CURRENT_LIST_DIR}/../native/licenses/NOTICE.txt" ABSOLUTE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${notice}")
file(STRINGS "${notice}" IPOPT_PACKAGES REGEX "^  Package ")
list(TRANSFORM IPOPT_PACKAGES REPLACE "^  Package +" "")
list(APPEND IPOPT_PACKAGES "libblas=*=*openblas" "patchelf")

function(install_ipopt prefix)
  find_program(CONDA NAMES micromamba mamba conda HINTS ENV MAMBA_ROOT_PREFIX PATH_SUFFIXES bin)
  if(NOT CONDA AND EXISTS "$ENV{MAMBA_EXE}")
    set(CONDA "$ENV{MAMBA_EXE}")
  endif()
  if(NOT CONDA)
    message(FATAL_ERROR "The build takes IPOPT from conda-forge, but micromamba, mamba and conda are not on the PATH. "
                        "Install one of them, or name your own IPOPT 3.14 with -Dipopt.prefix=DIR (docs/installing.md).")
  endif()
  message(STATUS "Installing IPOPT in ${prefix}")
  file(REMOVE_RECURSE "${prefix}")
  execute_process(
    COMMAND "${CONDA}" create --yes --quiet --prefix "${prefix}" --override-channels --channel conda-forge ${IPOPT_PACKAGES}
    RESULT_VARIABLE failure)
  if(failure)
    message(FATAL_ERROR "${CONDA} could not install IPOPT; its message is above. Check the network and build again.")
  endif()
endfunction()

function(find_ipopt_prefix result)
  if(IPOPT_PREFIX)
    set(prefix "${IPOPT_PREFIX}")
  else()
    set(cache "$ENV{XDG_CACHE_HOME}")
    if(NOT cache)
      set(cache "$ENV{HOME}/.cache")
    endif()
    string(SHA256 digest "${IPOPT_PACKAGES}")
    string(SUBSTRING "${digest}" 0 12 digest)
    set(prefix "${cache}/foreguard/ipopt-${digest}")
    file(LOCK "${prefix}.lock" GUARD FUNCTION)
    if(NOT EXISTS "${prefix}/complete")
      install_ipopt("${prefix}")
      file(TOUCH "${prefix}/complete")
    endif()
    # If the cache is emptied, the next build configures again and so refills it.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${prefix}/complete")
  endif()
  foreach(needed include/coin-or/IpAugSystemSolver.hpp lib/libipopt.so lib/libopenblas.so.0)
    if(NOT EXISTS "${prefix}/${needed}")
      message(FATAL_ERROR "The IPOPT prefix ${prefix} has no ${needed}. It must hold IPOPT 3.14 with its algorithm "
                          "headers, and OpenBLAS. Leave out -Dipopt.prefix to let the build install them.")
    endif()
  endforeach()
  set(${result} "${prefix}" PARENT_SCOPE)
endfunction()

# The assembler is a few headers. The build installs them beside IPOPT; with a prefix of the user's, the system's serve.
function(find_xbyak prefix)
  find_path(headers xbyak/xbyak.h HINTS "${prefix}/include" NO_CACHE)
  if(NOT headers)
    message(FATAL_ERROR "Neither ${prefix}/include nor the system has xbyak/xbyak.h. Install Xbyak (libxbyak-dev on "
                        "Debian), or leave out -Dipopt.prefix to let the build install it.")
  endif()
  set(XBYAK_HEADERS "${headers}" CACHE INTERNAL "Also read by .ci/lint")
endfunction()
