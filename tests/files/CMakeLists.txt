find_package(zstd REQUIRED)

tilepdb_tests(files tilepdb::builder tilepdb::solver nlohmann_json::nlohmann_json
  zstd::libzstd_shared)
add_dependencies(files_tests pdb-build pdb-file pdb-solve)
