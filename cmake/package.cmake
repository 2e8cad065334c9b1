# The package config, the documents and data that are installed, and the Debian package.
include(CMakePackageConfigHelpers)

write_basic_package_version_file(tilepdbConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/tilepdbConfig.cmake ${PROJECT_BINARY_DIR}/tilepdbConfigVersion.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/tilepdb)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The programs carry the presets inside them; these copies are to start your own from.
install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/tilepdb)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The tilepdb project")
  set(CPACK_PACKAGE_DESCRIPTION
    "pdb-build makes pattern databases, pdb-solve finds optimal solutions with them,\n"
    "pdb-file inspects, verifies and packs them, and pdb-lab compares searches.\n"
    "Includes the static C++ libraries, their headers and a CMake package.")
  string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/optional_mpi.cmake)
  # Only --mpi needs the first, and only linking with the libraries needs the others.
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "openmpi-bin, libboost-iostreams-dev, libfmt-dev, libhwy-dev, libxxhash-dev, libzstd-dev, pkgconf")
  include(CPack)
endif()
