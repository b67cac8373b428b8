include(${CMAKE_CURRENT_LIST_DIR}/ordluTargets.cmake)
