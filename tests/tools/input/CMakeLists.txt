tilepdb_tests(input tools_input)
