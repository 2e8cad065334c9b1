add_subdirectory(${PROJECT_SOURCE_DIR}/solver/training program)
foreach(score learned line)
  add_test(NAME train_${score} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check $<TARGET_FILE:train-scores>
    ${score} ${PROJECT_SOURCE_DIR}/solver/src/anytime/${score}_weights.inc)
endforeach()
