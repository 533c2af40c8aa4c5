# Copies IPOPT and all that it needs from a prefix into one self-contained folder. Each library gets a private name, so
# that another IPOPT or BLAS in the same process is never mistaken for it.

# These stay the system's. With a second C++ runtime in the process, the first exception aborts the JVM.
set(SYSTEM_LIBRARIES "^(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+))\\.so")

function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Bundles one library and its dependencies, and gives its private name.
function(bundle_library name prefix folder result)
  if(NOT EXISTS "${prefix}/lib/${name}")
    message(FATAL_ERROR "IPOPT needs ${name}, which is not in ${prefix}/lib. The prefix must hold all its dependencies.")
  endif()
  # libblas and liblapack are links to OpenBLAS, which is bundled once.
  file(REAL_PATH "${prefix}/lib/${name}" original)
  get_filename_component(stem "${original}" NAME)
  string(REGEX REPLACE "^lib([A-Za-z0-9_]+).*" "libforeguard_\\1.so" private "${stem}")
  set(${result} "${private}" PARENT_SCOPE)
  set(copy "${folder}/${private}")
  if(EXISTS "${copy}")
    return()
  endif()

  run("${CMAKE_STRIP}" --strip-unneeded -o "${copy}" "${original}")
  execute_process(COMMAND "${PATCHELF}" --print-needed "${copy}" OUTPUT_VARIABLE needed COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "[^\n]+" needed "${needed}")
  list(FILTER needed EXCLUDE REGEX "${SYSTEM_LIBRARIES}")
  set(renames "")
  foreach(dependency IN LISTS needed)
    bundle_library("${dependency}" "${prefix}" "${folder}" renamed)
    list(APPEND renames --replace-needed "${dependency}" "${renamed}")
  endforeach()
  run("${PATCHELF}" --set-soname "${private}" ${renames} "${copy}")
  run("${PATCHELF}" --force-rpath --set-rpath "$ORIGIN" "${copy}")
endfunction()

# Fills the folder, unless that is done, and defines the target `ipopt` that links against it.
function(bundle_ipopt prefix folder)
  find_program(PATCHELF patchelf HINTS "${prefix}/bin" NO_CACHE)
  if(NOT PATCHELF)
    message(FATAL_ERROR "Bundling IPOPT needs patchelf. Install it, or leave out -Dipopt.prefix.")
  endif()
  file(SHA256 "${prefix}/lib/libipopt.so" ipopt_digest)
  file(SHA256 "${CMAKE_CURRENT_FUNCTION_LIST_FILE}" script_digest)
  set(inputs "${prefix} ${ipopt_digest} ${script_digest}")
  if(NOT BUNDLED_FROM STREQUAL inputs OR NOT EXISTS "${folder}")
    file(REMOVE_RECURSE "${folder}")
    file(MAKE_DIRECTORY "${folder}")
  endif()
  bundle_library(libipopt.so "${prefix}" "${folder}" ipopt)
  bundle_library(libopenblas.so.0 "${prefix}" "${folder}" openblas)
  set(BUNDLED_FROM "${inputs}" CACHE INTERNAL "What the bundle was made from")

  set(IPOPT_HEADERS "${prefix}/include/coin-or" CACHE INTERNAL "Also read by .ci/lint")
  add_library(ipopt INTERFACE)
  target_include_directories(ipopt SYSTEM INTERFACE "${IPOPT_HEADERS}")
  target_link_libraries(ipopt INTERFACE "${folder}/${ipopt}" "${folder}/${openblas}")
endfunction()
