# All but main() is a library, so that the tests can call it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(cli/main|run/ranks_[a-z]+|examples/.*)\\.c$")
add_library(esbgk_verification STATIC ${sources})
target_include_directories(esbgk_verification PUBLIC . "${PROJECT_SOURCE_DIR}")
target_include_directories(esbgk_verification SYSTEM PRIVATE "${UDUNITS_INCLUDE_DIR}")
target_compile_definitions(esbgk_verification PUBLIC ESBGK_VERSION="${PROJECT_VERSION}")
target_link_libraries(esbgk_verification PUBLIC
  esbgk esbgk_reports esbgk_benchmarks
  GSL::gsl OpenMP::OpenMP_C Threads::Threads Iconv::Iconv m
  PkgConfig::MUPARSER PkgConfig::JANSSON PkgConfig::HDF5 PkgConfig::ZLIB
  "${UDUNITS_LIBRARY}" ${CMAKE_DL_LIBS})
if(ESBGK_MPI AND MPI_C_FOUND)
  target_sources(esbgk_verification PRIVATE run/ranks_mpi.c)
  target_link_libraries(esbgk_verification PRIVATE MPI::MPI_C)
else()
  target_sources(esbgk_verification PRIVATE run/ranks_serial.c)
endif()
esbgk_strict(esbgk_verification)
include(studies/identity.cmake)
esbgk_add_identity(esbgk_verification)

add_executable(esbgk_program cli/main.c)
# A model that is loaded from a file calls the kernel through the program's symbols.
set_target_properties(esbgk_program PROPERTIES OUTPUT_NAME esbgk ENABLE_EXPORTS ON)
target_link_libraries(esbgk_program PRIVATE esbgk_verification)
esbgk_strict(esbgk_program)

# It shows how a solver talks to `esbgk judge --solver`, and so links nothing of ours.
add_executable(example_solver examples/solver.c)
target_link_libraries(example_solver PRIVATE PkgConfig::JANSSON m)
set_target_properties(example_solver PROPERTIES OUTPUT_NAME example-solver)
add_dependencies(esbgk_program example_solver)
esbgk_strict(example_solver)

esbgk_embed(verification/user/checks/* verification/examples/*.ini verification/examples/*.inc reference-data/*.csv
            reference-data/validation/* verification/checks/specimens/*.txt)
