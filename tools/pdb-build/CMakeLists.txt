tilepdb_program(pdb-build tools_input)
