tilepdb_tests(solver tilepdb::solver tilepdb::builder)
