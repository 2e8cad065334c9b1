tilepdb_tests(tutorial)
add_dependencies(tutorial_tests pdb-build pdb-file pdb-lab pdb-solve)
target_compile_definitions(tutorial_tests PRIVATE TILEPDB_TUTORIAL="${PROJECT_SOURCE_DIR}/docs/tutorial.md")

# Compiles the programs in docs/library.md, and compares what they print with what the page shows.
include(extract.cmake)

tilepdb_extract_examples(examples)
foreach(name IN LISTS examples)
  add_executable(example_${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  tilepdb_configure(example_${name})
  set_target_properties(example_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY .)
  target_link_libraries(example_${name} PRIVATE test_environment tilepdb::${${name}_library})
  add_test(NAME example_${name} COMMAND bash -o pipefail -c "./example_${name} | diff ${name}.txt -")

  # The example build.cpp writes 8.tpdb, which others open.
  file(STRINGS ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp uses REGEX "\"8\\.tpdb\"")
  if(name STREQUAL build)
    set_tests_properties(example_${name} PROPERTIES FIXTURES_SETUP example_database)
  elseif(uses)
    set_tests_properties(example_${name} PROPERTIES FIXTURES_REQUIRED example_database)
  endif()
endforeach()
