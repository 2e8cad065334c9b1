find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)

tilepdb_program(pdb-lab
  tilepdb::solver tools_databases tools_input nlohmann_json::nlohmann_json PkgConfig::httplib)
tilepdb_embed(pdb-lab web ${CMAKE_CURRENT_SOURCE_DIR}/web *.css *.html *.js *.svg)
# The solver does the heavy work; optimising the reports further only slows the build.
target_compile_options(pdb-lab PRIVATE -O1)
