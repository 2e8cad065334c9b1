find_package(zstd REQUIRED)

tilepdb_tests(files tilepdb::builder tilepdb::solver nlohmann_json::nlohmann_json
  zstd::libzstd_shared)
target_compile_definitions(files_tests PRIVATE KEPT_FILES_DIR="${PROJECT_SOURCE_DIR}/tests/data/version-1")
add_dependencies(files_tests pdb-build pdb-file pdb-solve)
