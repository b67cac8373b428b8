if(NOT ORDLU_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME markov_rationals COMMAND ${Python3_EXECUTABLE} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(markov_rationals PROPERTIES ENVIRONMENT
    "ORDLU_LIBRARY=$<TARGET_FILE:ordlu>;OMP_WAIT_POLICY=passive")
endif()

foreach(scalar s d)
  ordlu_add_test(markov SCALARS ${scalar} LINK core_harness_${scalar} SOURCES test_chains.c)
endforeach()
