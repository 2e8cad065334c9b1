tilepdb_program(pdb-build tools_cluster tools_input)
