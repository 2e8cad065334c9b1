find_package(hwy REQUIRED)

tilepdb_tests(builder tilepdb::builder hwy::hwy)
