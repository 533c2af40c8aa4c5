# Writes FOLDER/manifest.txt for the Java loader: a digest of the whole bundle, the newest versions of glibc and libstdc++
# that it asks for, then "size name" for each library.
cmake_minimum_required(VERSION 3.21)

file(GLOB libraries RELATIVE "${FOLDER}" "${FOLDER}/*.so")
foreach(library IN LISTS libraries)
  file(SIZE "${FOLDER}/${library}" size)
  file(MD5 "${FOLDER}/${library}" digest)
  string(APPEND digests "${digest}")
  string(APPEND lines "${size} ${library}\n")
endforeach()
execute_process(COMMAND "${READELF}" --version-info ${libraries} WORKING_DIRECTORY "${FOLDER}" OUTPUT_VARIABLE versions
                COMMAND_ERROR_IS_FATAL ANY)
foreach(runtime GLIBC GLIBCXX)
  string(REGEX MATCHALL "${runtime}_[0-9.]+" needs "${versions}")
  list(SORT needs COMPARE NATURAL)
  list(POP_BACK needs ${runtime})
endforeach()
string(MD5 digest "${digests}")
file(WRITE "${FOLDER}/manifest.txt" "${digest}\n${GLIBC} and ${GLIBCXX}\n${lines}")
