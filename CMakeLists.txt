cmake_minimum_required(VERSION 3.25)
project(tilepdb VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Pattern databases and optimal solvers for sliding-tile puzzles")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(BUILD_TESTING "Build the tests" ON)
option(TILEPDB_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
include(cmake/embed.cmake)
include(cmake/targets.cmake)

add_subdirectory(runtime)
add_subdirectory(builder)
add_subdirectory(solver)
add_subdirectory(tools)
if(BUILD_TESTING AND PROJECT_IS_TOP_LEVEL)
  enable_testing()
  add_subdirectory(tests)
endif()
