# find_package(tilepdb) defines tilepdb::runtime, and also tilepdb::builder, tilepdb::solver,
# tilepdb::input and tilepdb::tilepdb if what they link with is installed. Name those as COMPONENTS
# to insist on them.
include(CMakeFindDependencyMacro)

find_dependency(fmt)
find_dependency(PkgConfig)
find_dependency(Threads)
pkg_check_modules(xxhash QUIET IMPORTED_TARGET libxxhash)
if(NOT xxhash_FOUND)
  set(tilepdb_FOUND FALSE)
  set(tilepdb_NOT_FOUND_MESSAGE "tilepdb needs xxHash (libxxhash-dev)")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/runtime.cmake)

find_package(hwy QUIET)
find_package(zstd QUIET)
if(hwy_FOUND AND zstd_FOUND)
  include(${CMAKE_CURRENT_LIST_DIR}/builder.cmake OPTIONAL)
  include(${CMAKE_CURRENT_LIST_DIR}/solver.cmake OPTIONAL)
endif()
# Looking for Boost itself would overwrite the Boost_LIBRARIES of a project that uses other parts.
find_package(boost_iostreams CONFIG QUIET)
if(boost_iostreams_FOUND AND zstd_FOUND)
  include(${CMAKE_CURRENT_LIST_DIR}/input.cmake OPTIONAL)
endif()
if(TARGET tilepdb::solver AND TARGET tilepdb::input)
  include(${CMAKE_CURRENT_LIST_DIR}/tilepdb.cmake OPTIONAL)
endif()

foreach(tilepdb_component IN LISTS tilepdb_FIND_COMPONENTS)
  if(TARGET tilepdb::${tilepdb_component})
    set(tilepdb_${tilepdb_component}_FOUND TRUE)
  elseif(tilepdb_FIND_REQUIRED_${tilepdb_component})
    set(tilepdb_FOUND FALSE)
    set(tilepdb_NOT_FOUND_MESSAGE "tilepdb::${tilepdb_component} is not available. The components \
are runtime, builder, solver, input and tilepdb. The builder and the solver need Highway and zstd \
(libhwy-dev and libzstd-dev), input needs Boost.Iostreams and zstd (libboost-iostreams-dev), and \
tilepdb needs them all. The last two are installed only if nlohmann-json and utf8cpp were there to \
build them")
  endif()
endforeach()
