tilepdb_tests(files tilepdb::builder)
