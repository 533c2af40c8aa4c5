# The tests of whole solves read programs that Java has transcribed. .ci/native-tests writes those, then runs these.
find_package(GTest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
# The baseline kernels come unsealed, so that tests can reach their parts.
add_executable(native_tests $<TARGET_OBJECTS:core> $<TARGET_OBJECTS:lanes_baseline> ${tests})
target_compile_definitions(native_tests PRIVATE FOREGUARD_ISA=baseline)
target_include_directories(native_tests PRIVATE ../include ../src)
target_compile_options(native_tests PRIVATE -O0 -Wno-psabi)
target_link_libraries(native_tests PRIVATE kernels ipopt GTest::gtest_main Threads::Threads)
