# Defines tilepdb_httplib. cpp-httplib's own build installs a CMake package, and Debian's installs
# only a pkg-config file.
add_library(tilepdb_httplib INTERFACE)

# tools/scripts/wheel sets this to a folder with the library as one header.
set(header_folder ${TILEPDB_HTTPLIB_FOLDER})
find_package(httplib CONFIG QUIET)
if(NOT header_folder AND httplib_FOUND AND NOT HTTPLIB_IS_COMPILED)
  set(header_folder ${HTTPLIB_INCLUDE_DIR})
endif()

if(header_folder)
  # The header alone: a page on this machine needs none of the package's TLS and compression.
  find_package(Threads REQUIRED)
  target_include_directories(tilepdb_httplib SYSTEM INTERFACE ${header_folder})
  target_link_libraries(tilepdb_httplib INTERFACE Threads::Threads)
elseif(httplib_FOUND)
  target_link_libraries(tilepdb_httplib INTERFACE httplib::httplib)
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
  target_link_libraries(tilepdb_httplib INTERFACE PkgConfig::httplib)
endif()
