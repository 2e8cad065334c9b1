# Each fuzz target is LLVMFuzzerTestOneInput in NAME_fuzzer.cpp, with its inputs in corpus/NAME/.
# Under any compiler, the test replay_NAME runs it on those inputs. To fuzz, configure with clang and
#   -DTILEPDB_FUZZ=ON -DCMAKE_CXX_FLAGS="-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
# and run tests/NAME_fuzzer on a copy of the corpus.
option(TILEPDB_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)

add_library(fuzz_replay STATIC replay.cpp)
tilepdb_configure(fuzz_replay)

# Declares NAME_fuzzer, linked with the other arguments, and the test that replays its corpus.
function(tilepdb_fuzzer name)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  tilepdb_configure(${name}_fuzzer)
  tilepdb_use_internals(${name}_fuzzer runtime builder)
  set_target_properties(${name}_fuzzer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name}_fuzzer PRIVATE ${ARGN})
  if(TILEPDB_FUZZ)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${name}_fuzzer PRIVATE fuzz_replay)
  endif()
  add_test(NAME replay_${name}
    COMMAND ${name}_fuzzer -runs=0 ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
endfunction()

tilepdb_fuzzer(parser tilepdb::input)
find_package(zstd REQUIRED)
add_library(fuzz_forger STATIC forger.cpp)
tilepdb_configure(fuzz_forger)
tilepdb_use_internals(fuzz_forger runtime builder)
target_link_libraries(fuzz_forger PUBLIC test_support tilepdb::builder tilepdb::solver)
tilepdb_fuzzer(file fuzz_forger)
tilepdb_fuzzer(archive fuzz_forger zstd::libzstd_shared)
