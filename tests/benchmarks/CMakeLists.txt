# The benchmark compiles this itself. The target brings it under the warnings and the linter.
add_executable(random_reads random_reads.cpp)
tilepdb_configure(random_reads)
set_target_properties(random_reads PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
