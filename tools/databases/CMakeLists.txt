tilepdb_sources(sources .)
add_library(tools_databases STATIC ${sources})
tilepdb_configure(tools_databases)
target_link_libraries(tools_databases PUBLIC tilepdb::builder PRIVATE tools_common)
