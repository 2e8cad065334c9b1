# Compiles the programs in docs/library.md, and compares what they print with what the page shows.
include(extract.cmake)

function(tilepdb_example name library)
  tilepdb_extract_example(${name})
  add_executable(example_${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  tilepdb_configure(example_${name})
  set_target_properties(example_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY .)
  target_compile_options(example_${name} PRIVATE -O0)
  target_link_libraries(example_${name} PRIVATE tilepdb::${library})
  add_test(NAME example_${name} COMMAND bash -o pipefail -c "./example_${name} | diff ${name}.txt -")
  set_tests_properties(example_${name} PROPERTIES
    ENVIRONMENT TILEPDB_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache)
endfunction()

tilepdb_example(build builder)
tilepdb_example(solve solver)
tilepdb_example(search runtime)
tilepdb_example(control builder)
set_tests_properties(example_build PROPERTIES FIXTURES_SETUP example_database)
set_tests_properties(example_solve example_search PROPERTIES FIXTURES_REQUIRED example_database)
