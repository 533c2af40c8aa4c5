# Writes FOLDER/manifest.txt for the Java loader: a digest of the whole bundle, then "size name" for each library.
cmake_minimum_required(VERSION 3.21)

file(GLOB libraries RELATIVE "${FOLDER}" "${FOLDER}/*.so")
foreach(library IN LISTS libraries)
  file(SIZE "${FOLDER}/${library}" size)
  file(MD5 "${FOLDER}/${library}" digest)
  string(APPEND digests "${digest}")
  string(APPEND lines "${size} ${library}\n")
endforeach()
string(MD5 digest "${digests}")
file(WRITE "${FOLDER}/manifest.txt" "${digest}\n${lines}")
