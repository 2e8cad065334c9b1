# Builds text files into TARGET, so that it needs none of them at run time. Its sources can then
# include "NAME.inc", which holds `{"relative/path", "content"},` for each file under FOLDER that
# matches one of the other arguments.
function(tilepdb_embed target name folder)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${folder} ${patterns})
  set(entries "")
  foreach(file IN LISTS files)
    file(READ ${folder}/${file} content)
    string(APPEND entries "{\"${file}\", R\"embedded(${content})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
  endforeach()
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "@entries@" @ONLY)
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
