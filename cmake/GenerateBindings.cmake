# Runs JavaCPP over the public headers. Java classes go to OUT/java and the JNI glue to OUT/jni.
#
#   cmake -DJAVA_HOME=JDK -DJAVACPP_JAR=JAR -DPRESETS=FILE -DINCLUDE_DIR=DIR -DOUT=DIR -P GenerateBindings.cmake
cmake_minimum_required(VERSION 3.21)

set(work "${OUT}/work")
set(package foreguard/internal/bindings)
file(REMOVE_RECURSE "${work}" "${OUT}/java")
file(MAKE_DIRECTORY "${work}")

function(javac)
  execute_process(COMMAND "${JAVA_HOME}/bin/javac" -J-XX:TieredStopAtLevel=1 -encoding UTF-8 -proc:none -XDsuppressNotes
                          -cp "${JAVACPP_JAR}" -d "${work}/classes" ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(javacpp)
  execute_process(COMMAND "${JAVA_HOME}/bin/java" -XX:TieredStopAtLevel=1 -jar "${JAVACPP_JAR}" -cp "${work}/classes"
                          "-Dplatform.includepath=${INCLUDE_DIR}" ${ARGN}
                  OUTPUT_VARIABLE log ERROR_VARIABLE log RESULT_VARIABLE failure)
  if(failure)
    message(FATAL_ERROR "JavaCPP failed:\n${log}")
  endif()
endfunction()

javac("${PRESETS}")
javacpp(-d "${work}/java" foreguard.internal.nativelib.Presets)
file(GLOB classes RELATIVE "${work}/java" "${work}/java/${package}/*.java")
list(TRANSFORM classes PREPEND "${work}/java/" OUTPUT_VARIABLE sources)
javac("${PRESETS}" ${sources})
javacpp(-nocompile -d "${work}/jni" "foreguard.internal.bindings.*")

foreach(glue jniforeguard.cpp jnijavacpp.cpp)
  configure_file("${work}/jni/${glue}" "${OUT}/jni/${glue}" COPYONLY)
endforeach()

# JavaCPP's loader tells builds apart by size and date, which a reproducible jar fixes. Ours goes by content.
foreach(class IN LISTS classes)
  file(READ "${work}/java/${class}" text)
  string(REPLACE "Loader.load();" "foreguard.internal.nativelib.NativeLibrary.load();" text "${text}")
  string(REPLACE "\npublic class " "\n@SuppressWarnings(\"unchecked\")\npublic class " text "${text}")
  file(WRITE "${OUT}/java/${class}" "${text}")
endforeach()
