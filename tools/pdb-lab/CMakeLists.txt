tilepdb_program(pdb-lab nlohmann_json::nlohmann_json tilepdb_httplib)
tilepdb_embed(pdb-lab web ${CMAKE_CURRENT_SOURCE_DIR}/web *.css *.html *.js *.svg)
# cpp-httplib is slow to compile, and its <netinet/tcp.h> clashes with the kernel's <linux/tcp.h>.
set_source_files_properties(serve/local_server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
