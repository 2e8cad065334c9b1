find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "The Python package needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

# With nanobind's ready-made backend, its own library is not compiled, and one module serves every
# version of Python. pip installs the backend with the package. It has none for free threading.
execute_process(COMMAND ${Python_EXECUTABLE} -c "import nanobind_backend"
  RESULT_VARIABLE lacks_backend ERROR_QUIET)
if((SKBUILD_SABI_VERSION OR NOT (SKBUILD OR lacks_backend)) AND NOT NB_FREE_THREADED)
  # The name on PyPI becomes a macro, in which clang-tidy would take a hyphen for a subtraction.
  set(backend BACKEND_MODULE nanobind_backend BACKEND_PYPI nanobind_backend)
endif()

tilepdb_sources(sources src)
# In a domain of its own, its translation of exceptions leaves other modules' alone.
nanobind_add_module(tilepdb_python NB_SUPPRESS_WARNINGS NOMINSIZE NB_DOMAIN tilepdb ${backend} ${sources})
tilepdb_configure(tilepdb_python)
tilepdb_use_internals(tilepdb_python runtime input)
target_link_libraries(tilepdb_python PRIVATE tilepdb::tilepdb)
target_compile_definitions(tilepdb_python PRIVATE TILEPDB_VERSION="${PROJECT_VERSION}")
# It only translates, and optimising it further only slows the build, as does gcc's collecting garbage.
target_compile_options(tilepdb_python PRIVATE -Og $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=800000>)
# Another module in the process may have its own copy of any of the libraries.
target_link_options(tilepdb_python PRIVATE LINKER:--exclude-libs,ALL)

# With this folder's parent on its path, Python imports the package straight from the build.
set(package ${PROJECT_BINARY_DIR}/python/tilepdb)
set_target_properties(tilepdb_python PROPERTIES OUTPUT_NAME _native
  LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/tilepdb tilepdb/*.py* tilepdb/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/tilepdb/${file} ${package}/${file} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS tilepdb_python LIBRARY DESTINATION tilepdb)
  install(TARGETS pdb-build pdb-file pdb-lab pdb-solve RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
