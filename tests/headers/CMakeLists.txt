# These tests run the compiler with the targets' own include paths.
set(check ${CMAKE_CURRENT_SOURCE_DIR}/check ${CMAKE_CXX_COMPILER} ${PROJECT_SOURCE_DIR})

foreach(library runtime builder solver input tilepdb)
  set(target tilepdb_${library})
  get_target_property(folder ${target} SOURCE_DIR)
  add_test(NAME public_headers_${library} COMMAND_EXPAND_LISTS
    COMMAND ${check} public ${folder} "$<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>")
  add_test(NAME private_headers_${library} COMMAND_EXPAND_LISTS
    COMMAND ${check} private ${folder} "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
endforeach()

foreach(target tools_common pdb-build pdb-file pdb-lab pdb-solve)
  get_target_property(folder ${target} SOURCE_DIR)
  add_test(NAME private_headers_${target} COMMAND_EXPAND_LISTS
    COMMAND ${check} private ${folder} "$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>")
endforeach()

get_directory_property(tests TESTS)
set_tests_properties(${tests} PROPERTIES LABELS compiler)
