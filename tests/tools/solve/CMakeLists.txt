tilepdb_tests(solve tilepdb::builder nlohmann_json::nlohmann_json)
add_dependencies(solve_tests pdb-solve)
