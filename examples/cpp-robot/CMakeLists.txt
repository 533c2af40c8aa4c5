cmake_minimum_required(VERSION 3.16)
project(robot C CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# With -DGUARD_DIR=FOLDER, which holds guard.c and guard.h, not even the build needs Java.
if(NOT GUARD_DIR)
  set(GUARD_DIR ${PROJECT_BINARY_DIR})
  find_program(FOREGUARD foreguard HINTS ${PROJECT_SOURCE_DIR}/../.. ${PROJECT_SOURCE_DIR}/../../bin)
  if(NOT FOREGUARD)
    message(FATAL_ERROR "Put foreguard on the PATH, or set GUARD_DIR to the folder of an export.")
  endif()
  add_custom_command(
    OUTPUT ${GUARD_DIR}/guard.c ${GUARD_DIR}/guard.h
    COMMAND ${FOREGUARD} synthesize ${PROJECT_SOURCE_DIR}/robot.yaml -o robot.npz
    COMMAND ${FOREGUARD} export robot.npz --float -o guard.c
    DEPENDS robot.yaml
    VERBATIM)
endif()

add_library(guard ${GUARD_DIR}/guard.c)
target_include_directories(guard PUBLIC ${GUARD_DIR})
target_compile_definitions(guard PUBLIC GUARD_MAX_OBSTACLES=2)
target_compile_features(guard PRIVATE c_std_99)
target_link_libraries(guard PUBLIC m)

add_executable(robot robot.cpp)
target_compile_features(robot PRIVATE cxx_std_17)
target_link_libraries(robot PRIVATE guard)
