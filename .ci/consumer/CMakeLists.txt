# Someone else's project, which builds the examples of docs/library.md: from the installed package,
# or from the git repository at TILEPDB_URL.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(TILEPDB_URL)
  include(FetchContent)
  FetchContent_Declare(tilepdb GIT_REPOSITORY ${TILEPDB_URL} GIT_TAG ${TILEPDB_COMMIT})
  FetchContent_MakeAvailable(tilepdb)
else()
  find_package(tilepdb 1.0 REQUIRED COMPONENTS runtime ${MORE_COMPONENTS})
endif()

include(${EXTRACT_SCRIPT})
function(example name library)
  tilepdb_extract_example(${name})
  add_executable(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE tilepdb::${library})
endfunction()

example(search runtime)
if(MORE_COMPONENTS)
  example(build builder)
  example(solve solver)
endif()
