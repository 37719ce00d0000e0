cmake_minimum_required(VERSION 3.18...4.0)
project(clusterscan LANGUAGES CXX)

option(CLUSTERSCAN_PYTHON "Build the Python extension" ON)
option(CLUSTERSCAN_TESTS "Build the tests of the core, which need doctest" OFF)
option(CLUSTERSCAN_OPENMP "Use OpenMP where the compiler has it" ON)
option(CLUSTERSCAN_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${CLUSTERSCAN_WERROR}>:-Werror>)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS cpp/core/*.cpp)
add_library(clusterscan_core STATIC ${core_sources})
target_include_directories(clusterscan_core PUBLIC cpp)
# Fused multiply-adds would make the last digit depend on the processor.
target_compile_options(clusterscan_core PRIVATE -ffp-contract=off -fno-math-errno)

# A unity build (CMAKE_UNITY_BUILD) compiles several times faster. The files that switch
# instruction sets stay out of it, so that their pragmas reach no other code.
set_target_properties(clusterscan_core PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
foreach(source IN LISTS core_sources)
  file(STRINGS ${source} switches REGEX "CLUSTERSCAN_BEGIN_")
  if(switches)
    set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()

find_package(Threads REQUIRED)
target_link_libraries(clusterscan_core PUBLIC Threads::Threads)
if(CLUSTERSCAN_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(clusterscan_core PUBLIC OpenMP::OpenMP_CXX)
  endif()
endif()

if(CLUSTERSCAN_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  # The bindings only convert, so they are built for a short compile.
  target_compile_options(_core PRIVATE -O1)
  target_link_libraries(_core PRIVATE clusterscan_core)
  install(TARGETS _core LIBRARY DESTINATION clusterscan)
endif()

if(CLUSTERSCAN_TESTS)
  enable_testing()
  file(GLOB test_sources CONFIGURE_DEPENDS tests/core/*.cpp)
  add_executable(core_tests ${test_sources})
  target_compile_options(core_tests PRIVATE -O0)
  target_link_libraries(core_tests PRIVATE clusterscan_core)
  add_test(NAME core COMMAND core_tests)
endif()
