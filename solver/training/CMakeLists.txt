# It writes two of the solver's source files, so it sees the solver's private headers as the tests
# do. tools/scripts/train runs it.
tilepdb_sources(sources .)
add_executable(train-scores ${sources})
tilepdb_configure(train-scores)
tilepdb_use_internals(train-scores runtime solver)
target_include_directories(train-scores PRIVATE ../src)
target_link_libraries(train-scores PRIVATE tilepdb::solver fmt::fmt)
set_target_properties(train-scores PROPERTIES RUNTIME_OUTPUT_DIRECTORY .)
