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

# Replaces each match in a generated text. No match means that a new JavaCPP writes other code.
function(edit variable pattern replacement)
  if(NOT "${${variable}}" MATCHES "${pattern}")
    message(FATAL_ERROR "JavaCPP's output has no '${pattern}'. Adapt ${CMAKE_CURRENT_LIST_FILE} to its version.")
  endif()
  string(REGEX REPLACE "${pattern}" "${replacement}" edited "${${variable}}")
  set(${variable} "${edited}" PARENT_SCOPE)
endfunction()

javac("${PRESETS}")
javacpp(-d "${work}/java" foreguard.internal.nativelib.Presets)
file(GLOB sources "${work}/java/${package}/*.java")

# An object is freed by close() alone, and is never registered with JavaCPP. Its deallocator would count the host's other
# memory against a limit, and cannot be linked when JavaCPP is in a parent class loader.
foreach(source IN LISTS sources)
  file(READ "${source}" text)
  if(text MATCHES "private native void allocate")
    get_filename_component(class "${source}" NAME_WE)
    edit(text "private native void allocate" "@NoDeallocator \\0")
    edit(text "; allocate\\(" "; owned = true\\0")
    edit(text "}[ \n]*$" "  private boolean owned;
  @Override public void close() { if (owned) { free(this); } setNull(); }
  @Namespace @Name(\"delete\") private static native void free(${class} object);\n}\n")
    file(WRITE "${source}" "${text}")
  endif()
endforeach()
javac("${PRESETS}" ${sources})
javacpp(-nocompile -d "${work}/jni" "foreguard.internal.bindings.*")

# So the glue needs neither JavaCPP's own natives nor its table of sizes, which looks for our classes in its own loader.
file(READ "${work}/jni/jniforeguard.cpp" text)
edit(text "JNI_OnLoad_jnijavacpp\\(vm, reserved\\)" "JNI_OK")
edit(text "JNI_OnUnload_jnijavacpp\\(vm, reserved\\)" "")
edit(text "j < JavaCPP_memberOffsetSizes\\[i\\]" "false")
if(text MATCHES "JavaCPP_initPointer\\([^;]*_deallocate")
  message(FATAL_ERROR "A public header returns an object by value. Let it fill an argument instead.")
endif()
file(WRITE "${work}/jni/jniforeguard.cpp" "${text}")
configure_file("${work}/jni/jniforeguard.cpp" "${OUT}/jni/jniforeguard.cpp" COPYONLY)

# JavaCPP's loader tells builds apart by size and date, which a reproducible jar fixes. Ours goes by content.
foreach(source IN LISTS sources)
  file(READ "${source}" text)
  edit(text "Loader\\.load\\(\\)" "foreguard.internal.nativelib.NativeLibrary.load()")
  edit(text "\npublic class " "\n@SuppressWarnings(\"unchecked\")\\0")
  get_filename_component(name "${source}" NAME)
  file(WRITE "${OUT}/java/${package}/${name}" "${text}")
endforeach()
