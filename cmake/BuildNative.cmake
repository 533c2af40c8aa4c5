# Maven's entry point: configures native/ when its settings change, then builds what is out of date.
#
#   cmake -DBUILD_DIR=DIR -DJAVA_HOME=JDK [-DIPOPT_PREFIX=DIR] -P BuildNative.cmake -- CLASS_PATH
cmake_minimum_required(VERSION 3.21)

math(EXPR last "${CMAKE_ARGC} - 1")
string(REGEX MATCH "[^:]*/javacpp-[^:/]*\\.jar" javacpp "${CMAKE_ARGV${last}}")
set(settings "-DJAVACPP_JAR=${javacpp}" "-DJAVA_HOME=${JAVA_HOME}" "-DIPOPT_PREFIX=${IPOPT_PREFIX}")
get_filename_component(source_dir "${CMAKE_CURRENT_LIST_DIR}/../native" ABSOLUTE)

file(LOCK "${BUILD_DIR}.lock")
set(stamp "${BUILD_DIR}/settings.txt")
if(EXISTS "${stamp}")
  file(READ "${stamp}" previous)
endif()
if(NOT previous STREQUAL "${source_dir};${settings}")
  find_program(NINJA ninja)
  if(NINJA)
    set(generator -GNinja)
  endif()
  file(REMOVE "${stamp}" "${BUILD_DIR}/CMakeCache.txt")
  execute_process(COMMAND "${CMAKE_COMMAND}" ${generator} -S "${source_dir}" -B "${BUILD_DIR}" ${settings}
                  COMMAND_ERROR_IS_FATAL ANY)
  file(WRITE "${stamp}" "${source_dir};${settings}")
endif()

cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
execute_process(COMMAND "${CMAKE_COMMAND}" --build "${BUILD_DIR}" --parallel ${cores} COMMAND_ERROR_IS_FATAL ANY)
