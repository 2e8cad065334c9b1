tilepdb_sources(sources .)
add_library(tools_common STATIC ${sources})
tilepdb_configure(tools_common)
target_include_directories(tools_common PUBLIC ${PROJECT_SOURCE_DIR}/tools)
tilepdb_use_internals(tools_common runtime builder input engine)
target_link_libraries(tools_common PUBLIC tilepdb::tilepdb fmt::fmt PRIVATE CLI11::CLI11)
# Parsing a command line takes no time, and optimising CLI11 takes a lot.
target_compile_options(tools_common PRIVATE -O1)
target_compile_definitions(tools_common PRIVATE TILEPDB_VERSION="${PROJECT_VERSION}")
