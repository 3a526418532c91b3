# Builds the solver's identity into a target: a hash of the kernel's sources, its compiler and its
# flags, and the commit. Included, this file defines the function; run as a script, it does the work.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ "${FLAGS}" all)
  string(REGEX REPLACE "[^ ;]*-Werror[^ ;]*" "" all "${all}") # changes no result
  file(GLOB_RECURSE sources RELATIVE "${ROOT}" "${ROOT}/kernel/*.[ch]" "${ROOT}/kernel/*.inc"
       "${ROOT}/kernel/*.cmake" "${ROOT}/kernel/CMakeLists.txt")
  foreach(source IN LISTS sources)
    file(SHA256 "${ROOT}/${source}" hash)
    string(APPEND all "${source} ${hash}\n")
  endforeach()
  string(SHA256 identity "${all}")
  string(SUBSTRING "${identity}" 0 16 identity)

  if(EXISTS "${ROOT}/.git")
    execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
                    WORKING_DIRECTORY "${ROOT}" OUTPUT_VARIABLE commit
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  if(NOT commit)
    set(commit unknown)
  endif()
  file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT [[
const char solver_identity[] = "${identity}";
const char solver_commit[] = "${commit}";
]])
  return()
endif()

function(esbgk_add_identity target)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(flags "${CMAKE_CURRENT_BINARY_DIR}/solver_flags.txt")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/solver_identity.c")
  get_target_property(options esbgk COMPILE_OPTIONS)
  get_directory_property(definitions DIRECTORY "${PROJECT_SOURCE_DIR}/kernel" COMPILE_DEFINITIONS)
  file(WRITE "${flags}" "${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION} ${CMAKE_SYSTEM_PROCESSOR}"
       " ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${type}} ${options} ${definitions}")
  add_custom_target(esbgk_identity BYPRODUCTS "${output}" VERBATIM
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFLAGS=${flags}"
            "-DOUTPUT=${output}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Hashing the kernel")
  target_sources(${target} PRIVATE "${output}")
  add_dependencies(${target} esbgk_identity)
endfunction()
