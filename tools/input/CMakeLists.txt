tilepdb_sources(sources .)
add_library(tools_input STATIC ${sources})
tilepdb_configure(tools_input)
target_link_libraries(tools_input PUBLIC tilepdb::runtime PRIVATE fmt::fmt)
