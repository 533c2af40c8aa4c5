# Maven builds this through cmake/BuildNative.cmake. For the native tests alone, see .ci/native-tests.
cmake_minimum_required(VERSION 3.21)

cmake_host_system_information(RESULT processor QUERY OS_PLATFORM)
if(NOT CMAKE_HOST_SYSTEM_NAME STREQUAL "Linux" OR NOT processor STREQUAL "x86_64")
  message(FATAL_ERROR "Synthesis builds on Linux x86-64 only, and this is ${CMAKE_HOST_SYSTEM_NAME} ${processor}. "
                      "The runtime builds anywhere: mvn install -pl java/runtime -am")
endif()

project(foreguard LANGUAGES CXX)

set(IPOPT_PREFIX "" CACHE PATH "A prefix with IPOPT 3.14 and OpenBLAS; if empty, the build installs one")
set(JAVACPP_JAR "" CACHE FILEPATH "JavaCPP's jar; if empty, the library for Java is not built")
option(FOREGUARD_TESTS "Build the native tests" OFF)
option(FOREGUARD_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The compiler fuses no multiply with an add, so every instruction set rounds alike and gives the same table.
add_compile_options(-O2 -ffp-contract=off -fno-math-errno -Wall -Wextra -Werror=switch-enum)
if(FOREGUARD_SANITIZE)
  add_compile_options(-O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
                      -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH checkout)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${checkout}" "${CCACHE}")
endif()

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/../cmake")
include(IpoptPrefix)
include(Bundle)
find_package(Threads REQUIRED)
set(BUNDLE_DIR "${PROJECT_BINARY_DIR}/linux-x86_64")
find_ipopt_prefix(prefix)
bundle_ipopt("${prefix}" "${BUNDLE_DIR}")

function(add_solver_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE include src)
  target_link_libraries(${name} PRIVATE ipopt)
endfunction()

file(GLOB_RECURSE core CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" src/*.cpp)
set(lanes ${core})
list(FILTER core EXCLUDE REGEX "^src/lanes/")
list(FILTER lanes INCLUDE REGEX "^src/lanes/")
add_solver_objects(core ${core})
find_xbyak("${prefix}")
target_include_directories(core SYSTEM PRIVATE "${XBYAK_HEADERS}")

set(avx2_options -mavx2 -mfma)
set(avx512_options -mavx512f -mavx512dq -mavx512vl)
set(seal "${PROJECT_SOURCE_DIR}/../cmake/SealKernels.cmake")
add_library(kernels STATIC)
set_target_properties(kernels PROPERTIES LINKER_LANGUAGE CXX)
foreach(isa baseline avx2 avx512)
  add_solver_objects(lanes_${isa} ${lanes})
  target_compile_definitions(lanes_${isa} PRIVATE FOREGUARD_ISA=${isa})
  # GCC's "unique" symbols could not be made local.
  target_compile_options(lanes_${isa} PRIVATE -Wno-psabi $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique> ${${isa}_options})
  set(sealed "${PROJECT_BINARY_DIR}/kernels_${isa}.o")
  add_custom_command(
    OUTPUT "${sealed}"
    COMMAND "${CMAKE_COMMAND}" "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DNM=${CMAKE_NM}" "-DISA=${isa}"
            "-DOBJECTS=$<TARGET_OBJECTS:lanes_${isa}>" "-DOUT=${sealed}" -P "${seal}"
    DEPENDS lanes_${isa} $<TARGET_OBJECTS:lanes_${isa}> "${seal}"
    VERBATIM)
  target_sources(kernels PRIVATE "${sealed}")
endforeach()

if(JAVACPP_JAR)
  include(JavaLibrary)
endif()
if(FOREGUARD_TESTS)
  add_subdirectory(tests)
endif()
