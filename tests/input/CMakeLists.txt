tilepdb_tests(input tilepdb::input)
