# Spends the compiler's time where the programs spend theirs. Only the hot sources get the build's
# own level of optimisation. The rest are cold, and get TILEPDB_COLD_LEVEL.

# Regular expressions for the paths under each library's src/. Highway's files are always hot.
set(tilepdb_builder_hot automaton/learn "bfs/(cohort_graph|table_search)" output/table_encoder)
set(tilepdb_solver_hot
  "batch/(batch_explorer|best_first|dual|expander|pathmax|pattern_evaluator)"
  "textbook/(best_first|packed|single_node|state_store)"
  heuristic/walking_table quick/placer "optimal/(path_judge|plain_explorer|scout|tree_sample)"
  "anytime/(learned_|line_|shortener)")

string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" type_flags)
string(REGEX MATCHALL "(^| )-O[^ ]*" levels "-O0 ${CMAKE_CXX_FLAGS} ${${type_flags}}")
list(GET levels -1 hot_level)
string(STRIP ${hot_level} hot_level)
if(NOT DEFINED TILEPDB_COLD_LEVEL AND hot_level MATCHES "^-O[23]$")
  set(TILEPDB_COLD_LEVEL -O1)
endif()

# The tests' plain searches read every table through the runtime, which is too slow unoptimised.
if(TILEPDB_COLD_LEVEL STREQUAL -O0)
  set(tilepdb_runtime_hot board/ index/ file/table lookup/)
endif()

set(cold_options ${TILEPDB_COLD_LEVEL} -fPIC -fno-semantic-interposition)
set(hot_options ${hot_level})
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # gcc would spend a tenth of its time collecting garbage, to save about 100 MB.
  list(APPEND cold_options --param=ggc-min-heapsize=800000)
  if(TILEPDB_COLD_LEVEL STREQUAL -O1)
    # Cold code gains from inlining, and little from these passes, which take another tenth.
    foreach(pass dse inline-functions-called-once ipa-modref ipa-reference lifetime-dse tree-bit-ccp
        tree-dominator-opts tree-dse tree-fre tree-loop-optimize tree-pta tree-reassoc tree-sink)
      list(APPEND cold_options -fno-${pass})
      list(APPEND hot_options -f${pass})
    endforeach()
  endif()
endif()

# The cold units share one parsing of the commonest headers. It needs their flags to be the same,
# and it would hide a missing include from a build that compiles each file by itself.
if(TILEPDB_COLD_LEVEL AND CMAKE_UNITY_BUILD AND TILEPDB_PROGRAMS AND TILEPDB_OPTIMISE_PROGRAMS)
  find_package(fmt REQUIRED)
  # Checking format strings is left to the other builds, such as debug.
  if(fmt_VERSION VERSION_LESS 10)
    list(APPEND cold_options -DFMT_CONSTEVAL=)
  endif()
  file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
  add_library(tilepdb_headers OBJECT ${PROJECT_BINARY_DIR}/common_headers.cpp)
  tilepdb_configure(tilepdb_headers)
  target_compile_options(tilepdb_headers PRIVATE ${cold_options})
  target_link_libraries(tilepdb_headers PRIVATE fmt::fmt)
  target_precompile_headers(tilepdb_headers PRIVATE <fmt/format.h> <algorithm>
    <chrono> <condition_variable> <deque> <filesystem> <fstream> <functional> <map> <mutex>
    <optional> <random> <set> <span> <thread> <tilepdb/database.hpp> <tilepdb/estimator.hpp>)
  target_include_directories(tilepdb_headers PRIVATE runtime/include)
endif()

# Makes TARGET's sources cold, but for those that TARGET_hot lists.
function(tilepdb_optimise target)
  if(NOT TILEPDB_COLD_LEVEL)
    return()
  endif()
  target_compile_options(${target} PRIVATE ${cold_options})
  if(TARGET tilepdb_headers)
    target_precompile_headers(${target} REUSE_FROM tilepdb_headers)
  endif()

  get_target_property(sources ${target} SOURCES)
  set(hot ${sources})
  list(FILTER hot INCLUDE REGEX "_simd\\.cpp$")
  foreach(pattern IN LISTS ${target}_hot)
    set(matches ${sources})
    list(FILTER matches INCLUDE REGEX "/src/${pattern}")
    if(NOT matches)
      message(FATAL_ERROR "${CMAKE_CURRENT_FUNCTION_LIST_FILE}: ${target} has no ${pattern}")
    endif()
    list(APPEND hot ${matches})
  endforeach()
  list(REMOVE_DUPLICATES hot)
  if(hot AND CMAKE_UNITY_BUILD)
    tilepdb_join_sources(${target} hot)
  endif()
  set_source_files_properties(${hot} PROPERTIES COMPILE_OPTIONS "${hot_options}"
    SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Replaces TARGET's sources in the list called NAME with one unit, NAME.cpp, that includes them.
# Highway reads that unit again for each instruction set, and then only its own files count.
function(tilepdb_join_sources target name)
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  set_source_files_properties(${${name}} PROPERTIES HEADER_FILE_ONLY ON)
  set(simd "")
  set(text "")
  foreach(source IN LISTS ${name})
    if(source MATCHES "_simd\\.cpp$")
      string(APPEND simd "#include \"${source}\"\n")
    else()
      string(APPEND text "#include \"${source}\"\n")
    endif()
  endforeach()
  if(simd)
    set(name_unit "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${name}.cpp\"\n")
    set(text "#ifndef HWY_TARGET_INCLUDE\n${text}#endif\n#include \"machine/instruction_sets.hpp\"\n")
    string(APPEND text "${name_unit}#include <hwy/foreach_target.h>\n${simd}${name_unit}")
  endif()
  file(CONFIGURE OUTPUT ${unit} CONTENT "@text@" @ONLY)
  target_sources(${target} PRIVATE ${unit})
  set_source_files_properties(${unit} PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
  set(${name} ${unit} PARENT_SCOPE)
endfunction()
