if(ORDLU_CLI)
  add_test(NAME cli COMMAND ${Python3_EXECUTABLE} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli PROPERTIES ENVIRONMENT
    "ORDLU=$<TARGET_FILE:ordlu_cli>;OMP_WAIT_POLICY=passive")
endif()
