find_package(fmt REQUIRED)
find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)

# The libraries do the heavy work. Optimising most tests would take longer than it saves.
add_compile_options(-O0)

# It spares clang a third of its time on each test program, and gcc next to nothing.
option(TILEPDB_PRECOMPILE_TESTS "Precompile the headers that the tests share" OFF)
if(TILEPDB_PRECOMPILE_TESTS)
  file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
  add_executable(test_headers EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp)
  tilepdb_configure(test_headers)
  set_target_properties(test_headers PROPERTIES RUNTIME_OUTPUT_DIRECTORY .)
  target_link_libraries(test_headers PRIVATE fmt::fmt GTest::gmock_main nlohmann_json::nlohmann_json)
  target_precompile_headers(test_headers PRIVATE <fmt/format.h> <gmock/gmock.h> <nlohmann/json.hpp>
    <chrono> <filesystem> <fstream> <future> <random> <thread>)
endif()

add_custom_target(test_programs)

# A test has a label if the line above it is "// Label: LABEL".
set(TILEPDB_TEST_LABEL "" CACHE STRING "Build and run only the tests with this label")

# Sets FILTER to GoogleTest's filter for the tests with the label. If there are any, the list called
# SOURCES loses the files whose tests all lack it.
function(tilepdb_choose_tests sources_name filter)
  set(label "\n// Label: ${TILEPDB_TEST_LABEL}\n")
  set(test "TEST[_FP]*\\(([A-Za-z0-9_]+),[ \n]*([A-Za-z0-9_]+)")
  set(chosen "")
  set(needed "")
  foreach(source IN LISTS ${sources_name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    file(READ ${source} text)
    string(REGEX MATCHALL "${label}${test}" tests "${text}")
    string(REGEX REPLACE "${label}${test}" "" rest "${text}")
    if(rest MATCHES "// Label:")
      message(FATAL_ERROR "${source} has a label that is misspelt, or is not just above a test")
    endif()
    if(tests OR NOT text MATCHES "\n${test}")
      list(APPEND needed ${source})
    endif()
    # The second form is for tests with parameters.
    list(TRANSFORM tests REPLACE "${label}${test}" "\\1.\\2:*/\\1.\\2/*")
    list(APPEND chosen ${tests})
  endforeach()
  list(JOIN chosen : chosen)
  set(${filter} "${chosen}" PARENT_SCOPE)
  if(chosen)
    set(${sources_name} ${needed} PARENT_SCOPE)
  endif()
endfunction()

# Declares NAME_tests from every source under the current folder, linked with the other arguments.
function(tilepdb_tests name)
  tilepdb_sources(sources .)
  if(TILEPDB_TEST_LABEL)
    tilepdb_choose_tests(sources filter)
  endif()
  add_executable(${name}_tests ${sources})
  tilepdb_configure(${name}_tests)
  tilepdb_use_internals(${name}_tests runtime builder solver input engine)
  # tests/X mirrors X, and so may include from X/src.
  cmake_path(RELATIVE_PATH CMAKE_CURRENT_SOURCE_DIR BASE_DIRECTORY ${PROJECT_SOURCE_DIR}/tests
    OUTPUT_VARIABLE folder)
  string(REGEX MATCH "^[^/]+" library ${folder})
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/${library}/src)
  if(library MATCHES "^(builder|solver)$")
    # These compare with plain searches of their own.
    target_compile_options(${name}_tests PRIVATE -O1)
  elseif(TARGET test_headers)
    target_precompile_headers(${name}_tests REUSE_FROM test_headers)
  endif()
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name}_tests PRIVATE test_support fmt::fmt GTest::gmock_main ${ARGN})
  if(NOT TILEPDB_TEST_LABEL)
    add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1)
  elseif(filter)
    add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1 --gtest_filter=${filter})
  else()
    return()
  endif()
  set_tests_properties(${name} PROPERTIES LABELS "gtest;${TILEPDB_TEST_LABEL}")
  add_dependencies(test_programs ${name}_tests)
endfunction()

file(GLOB_RECURSE lists CONFIGURE_DEPENDS */CMakeLists.txt)
list(REMOVE_ITEM lists ${CMAKE_CURRENT_LIST_FILE})
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

# The oracles search whole state spaces.
target_compile_options(test_support PRIVATE -O1)
