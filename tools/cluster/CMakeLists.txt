tilepdb_sources(sources .)
add_library(tools_cluster STATIC ${sources})
tilepdb_configure(tools_cluster)
target_link_libraries(tools_cluster PUBLIC tools_common PRIVATE ${CMAKE_DL_LIBS})

# Where the programs look for the MPI module, from their own folder.
file(RELATIVE_PATH folder /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR}/tilepdb)
set_target_properties(tools_cluster PROPERTIES TILEPDB_MODULE_FOLDER ${folder})
target_compile_definitions(tools_cluster PRIVATE TILEPDB_MODULE_FOLDER="${folder}")
