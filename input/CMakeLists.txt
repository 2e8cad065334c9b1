find_package(fmt REQUIRED)
find_package(nlohmann_json QUIET)
find_package(Boost CONFIG QUIET COMPONENTS iostreams)
find_package(zstd QUIET)
find_path(TILEPDB_UTF8CPP_FOLDER utf8.h PATH_SUFFIXES utf8cpp)
if(NOT nlohmann_json_FOUND OR NOT Boost_FOUND OR NOT zstd_FOUND OR NOT TILEPDB_UTF8CPP_FOLDER)
  message(STATUS "tilepdb: tilepdb::input needs Boost.Iostreams, nlohmann-json, utf8cpp and zstd "
    "(on Debian libboost-iostreams-dev, nlohmann-json3-dev, libutfcpp-dev and libzstd-dev). "
    "Without it the engine, tilepdb::tilepdb, is left out too")
  return()
endif()

tilepdb_library(input runtime)
target_link_libraries(tilepdb_input PUBLIC tilepdb::runtime PRIVATE fmt::fmt Boost::iostreams
  zstd::libzstd_shared)
# These two are headers alone, so those who link with the library need neither.
target_include_directories(tilepdb_input SYSTEM PRIVATE ${TILEPDB_UTF8CPP_FOLDER}
  $<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>)
