# The tests of whole solves read programs that Java has transcribed. .ci/native-tests writes those, then runs these.
find_package(GTest REQUIRED)

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
add_executable(native_tests ${tests} ${SOLVER_OBJECTS})
target_include_directories(native_tests PRIVATE ../include ../src)
target_compile_options(native_tests PRIVATE -O0)
target_link_libraries(native_tests PRIVATE ipopt GTest::gtest_main Threads::Threads)
