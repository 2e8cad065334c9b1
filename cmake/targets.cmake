# What every target of the project has in common.

# Gives TARGET the project's warnings.
function(tilepdb_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
    $<$<BOOL:${TILEPDB_WERROR}>:-Werror>)
  # gcc takes the sources of a unity build for headers, and an empty std::optional for uninitialised.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage -Wno-maybe-uninitialized)
  endif()
  # gcc 12 reports impossible overlaps inside std::string at -O3.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Lets TARGET include the internal/ headers of the libraries that the other arguments name.
function(tilepdb_use_internals target)
  foreach(library IN LISTS ARGN)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/${library}/internal)
  endforeach()
endfunction()

# Sets RESULT to every source file under FOLDER.
function(tilepdb_sources result folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(${result} ${files} PARENT_SCOPE)
  # Highway includes such a file once for each instruction set.
  list(FILTER files INCLUDE REGEX "_simd\\.cpp$")
  set_source_files_properties(${files} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Declares tilepdb::NAME from the current folder. Its include/ is for users, its internal/ for the
# project's other targets, and its src/ for itself. The other arguments name the folders of the
# libraries that it builds on.
function(tilepdb_library name)
  tilepdb_sources(sources src)
  add_library(tilepdb_${name} STATIC ${sources})
  add_library(tilepdb::${name} ALIAS tilepdb_${name})
  tilepdb_configure(tilepdb_${name})
  set_target_properties(tilepdb_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(tilepdb_${name} PRIVATE -fno-semantic-interposition)
  tilepdb_optimise(tilepdb_${name})
  target_include_directories(tilepdb_${name} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_include_directories(tilepdb_${name} PRIVATE src internal)
  tilepdb_use_internals(tilepdb_${name} ${ARGN})
  if(TILEPDB_INSTALL)
    install(TARGETS tilepdb_${name} EXPORT ${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(DIRECTORY include/ TYPE INCLUDE)
    install(EXPORT ${name} NAMESPACE tilepdb:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/tilepdb)
  endif()
endfunction()

# Declares the program NAME from every source under the current folder, linked with the other
# arguments.
function(tilepdb_program name)
  tilepdb_sources(sources .)
  add_executable(${name} ${sources})
  tilepdb_configure(${name})
  tilepdb_optimise(${name})
  tilepdb_use_internals(${name} runtime builder input engine)
  target_link_libraries(${name} PRIVATE tools_common ${ARGN})
  # Once installed, it still finds libraries outside the system's folders, such as conda's.
  set_target_properties(${name} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  if(TILEPDB_INSTALL)
    install(TARGETS ${name})
    tilepdb_install_manual(${name})
  endif()
endfunction()

# The program PROGRAM writes its own manual page and bash completion, from its options.
function(tilepdb_install_manual program)
  if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    return()
  endif()
  set(stem ${CMAKE_CURRENT_BINARY_DIR}/${program})
  add_custom_command(OUTPUT ${stem}.1 ${stem}.bash
    COMMAND ${program} --print-manual > ${stem}.1
    COMMAND ${program} --print-completion > ${stem}.bash
    DEPENDS ${program} COMMENT "Writing the manual of ${program}")
  add_custom_target(${program}-manual ALL DEPENDS ${stem}.1 ${stem}.bash)
  install(FILES ${stem}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${stem}.bash RENAME ${program}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()
