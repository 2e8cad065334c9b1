# Writes the program of docs/library.md whose first line is "// NAME.cpp" to NAME.cpp in the current
# build folder, and the output shown after it to NAME.txt.
function(tilepdb_extract_example name)
  set(page ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../docs/library.md)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
  file(READ ${page} text)
  if(NOT text MATCHES "```cpp\n(// ${name}\\.cpp\n[^`]*)```\n+```text\n([^`]*)```")
    message(FATAL_ERROR "docs/library.md has no example ${name}.cpp followed by its output")
  endif()
  set(source "${CMAKE_MATCH_1}")
  set(output "${CMAKE_MATCH_2}")
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "@source@" @ONLY)
  file(CONFIGURE OUTPUT ${name}.txt CONTENT "@output@" @ONLY)
endfunction()
