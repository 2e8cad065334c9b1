find_package(hwy REQUIRED)

tilepdb_tests(runtime tilepdb::solver hwy::hwy)
add_dependencies(runtime_tests pdb-build pdb-file pdb-solve)
# network_disk_test.cpp plays the file server, unless a choice by label has left it out.
get_target_property(sources runtime_tests SOURCES)
if(sources MATCHES network_disk_test)
  target_link_options(runtime_tests PRIVATE LINKER:--wrap=statx)
endif()
