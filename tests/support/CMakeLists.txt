# Nothing calls the code that cleans the environment, so it is linked as objects.
set(environment clean_environment.cpp scratch_folder.cpp)
add_library(environment_objects OBJECT ${environment})
tilepdb_configure(environment_objects)
target_include_directories(environment_objects PRIVATE ${PROJECT_SOURCE_DIR}/tests)
add_library(test_environment INTERFACE)
target_link_libraries(test_environment INTERFACE $<TARGET_OBJECTS:environment_objects>)

tilepdb_sources(sources .)
list(JOIN environment | environment)
list(FILTER sources EXCLUDE REGEX "/(${environment})$")
add_library(test_support STATIC ${sources})
tilepdb_configure(test_support)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
tilepdb_use_internals(test_support runtime builder)
target_link_libraries(test_support PUBLIC test_environment tilepdb::builder)
target_compile_definitions(test_support PRIVATE TILEPDB_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PUBLIC KEPT_FILES_DIR="${PROJECT_SOURCE_DIR}/tests/data/version-1")
target_compile_definitions(test_support PRIVATE
  TILEPDB_PROGRAM_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
