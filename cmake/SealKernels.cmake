# Joins the objects of one instruction set into one, whose only global symbol is its table of kernels. Each set then has
# private copies of all inline functions, and no order of linking can hand AVX code to a processor without it.
#
#   cmake -DLINKER=LD -DOBJCOPY=OBJCOPY -DNM=NM -DISA=NAME -DOBJECTS=LIST -DOUT=FILE -P SealKernels.cmake
cmake_minimum_required(VERSION 3.21)

string(LENGTH "${ISA}" length)
set(entry "_ZN9foreguard${length}${ISA}7kernelsEv")
set(draft "${OUT}.draft")
execute_process(COMMAND "${LINKER}" -r --force-group-allocation -o "${draft}" ${OBJECTS} COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND "${OBJCOPY}" "--keep-global-symbol=${entry}" "${draft}" COMMAND_ERROR_IS_FATAL ANY)

execute_process(COMMAND "${NM}" --defined-only --extern-only "${draft}" OUTPUT_VARIABLE shared COMMAND_ERROR_IS_FATAL ANY)
if(NOT shared MATCHES "^[0-9a-f]+ T ${entry}\n$")
  message(FATAL_ERROR "The ${ISA} code must define ${entry} and no other global symbol, but it defines:\n${shared}")
endif()
execute_process(COMMAND "${NM}" "${draft}" OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
if(symbols MATCHES "_GLOBAL__sub_I[^\n]*")
  message(FATAL_ERROR "${CMAKE_MATCH_0} would run ${ISA} code on every processor, on loading. Make the variable constexpr.")
endif()
file(RENAME "${draft}" "${OUT}")
