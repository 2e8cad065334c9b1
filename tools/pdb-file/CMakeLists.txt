tilepdb_program(pdb-file tools_input nlohmann_json::nlohmann_json)
