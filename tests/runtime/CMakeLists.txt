tilepdb_tests(runtime tilepdb::builder)
