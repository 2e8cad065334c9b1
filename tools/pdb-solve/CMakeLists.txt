tilepdb_program(pdb-solve tilepdb::solver tools_cluster tools_databases tools_input
  nlohmann_json::nlohmann_json)
