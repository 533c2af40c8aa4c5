# libforeguard.so: the solver with its generated JNI glue, written into the bundle's folder beside IPOPT.

set(presets "${PROJECT_SOURCE_DIR}/../java/synthesis/src/main/java/foreguard/internal/nativelib/Presets.java")
set(bindings "${PROJECT_BINARY_DIR}/bindings")
set(glue "${bindings}/jni/jniforeguard.cpp")
file(GLOB headers CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/include/foreguard/*.hpp")

if(NOT EXISTS "${JAVA_HOME}/include/jni.h")
  message(FATAL_ERROR "${JAVA_HOME} has no include/jni.h. The build needs a full JDK, 17 or later: set JAVA_HOME to one.")
endif()

add_custom_command(
  OUTPUT "${bindings}/generated.stamp"
  BYPRODUCTS ${glue}
  COMMAND "${CMAKE_COMMAND}" "-DJAVA_HOME=${JAVA_HOME}" "-DJAVACPP_JAR=${JAVACPP_JAR}" "-DPRESETS=${presets}"
          "-DINCLUDE_DIR=${PROJECT_SOURCE_DIR}/include" "-DOUT=${bindings}"
          -P "${CMAKE_CURRENT_LIST_DIR}/GenerateBindings.cmake"
  COMMAND "${CMAKE_COMMAND}" -E touch "${bindings}/generated.stamp"
  DEPENDS ${headers} "${presets}" "${JAVACPP_JAR}" "${CMAKE_CURRENT_LIST_DIR}/GenerateBindings.cmake"
  COMMENT "Generating the JavaCPP bindings"
  VERBATIM)
add_custom_target(bindings DEPENDS "${bindings}/generated.stamp")

add_library(glue OBJECT ${glue})
add_dependencies(glue bindings)
target_include_directories(glue PRIVATE include "${JAVA_HOME}/include" "${JAVA_HOME}/include/linux")
target_compile_options(glue PRIVATE -O1 -w)

add_library(foreguard SHARED $<TARGET_OBJECTS:core> $<TARGET_OBJECTS:glue>)
target_link_libraries(foreguard PRIVATE kernels ipopt Threads::Threads ${CMAKE_DL_LIBS})
target_link_options(foreguard PRIVATE LINKER:--no-undefined,--no-as-needed LINKER:-z,noexecstack LINKER:--disable-new-dtags)
set_target_properties(foreguard PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${BUNDLE_DIR}" BUILD_WITH_INSTALL_RPATH ON
                                           INSTALL_RPATH "$ORIGIN")
add_custom_command(TARGET foreguard POST_BUILD VERBATIM
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${BUNDLE_DIR}" "-DREADELF=${CMAKE_READELF}"
          -P "${CMAKE_CURRENT_LIST_DIR}/WriteManifest.cmake")
