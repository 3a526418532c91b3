# find_package(esbgk) gives the target esbgk::esbgk. The project must enable the C language.
include(CMakeFindDependencyMacro)
find_dependency(GSL)
find_dependency(OpenMP COMPONENTS C)
include("${CMAKE_CURRENT_LIST_DIR}/esbgk-targets.cmake")
