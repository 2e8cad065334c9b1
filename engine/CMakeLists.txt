if(NOT TARGET tilepdb::input)
  return()
endif()
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

tilepdb_library(tilepdb runtime builder solver input)
set_target_properties(tilepdb_tilepdb PROPERTIES OUTPUT_NAME tilepdb)
target_link_libraries(tilepdb_tilepdb
  PUBLIC tilepdb::builder tilepdb::input tilepdb::solver
  PRIVATE fmt::fmt Threads::Threads ${CMAKE_DL_LIBS})

# Where an installed program looks for the MPI module, from its own folder.
file(RELATIVE_PATH module_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/tilepdb)
target_compile_definitions(tilepdb_tilepdb PRIVATE TILEPDB_MODULE_FOLDER="${module_folder}")
add_subdirectory(mpi)
