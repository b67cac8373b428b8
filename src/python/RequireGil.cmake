# The extension uses the stable ABI, which free-threaded Python does not have.
execute_process(
  COMMAND ${Python_EXECUTABLE} -c "import sysconfig; print(sysconfig.get_config_var('Py_GIL_DISABLED'))"
  OUTPUT_VARIABLE gil_disabled OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
if(gil_disabled STREQUAL "1")
  message(FATAL_ERROR "ordlu does not support free-threaded Python, which ${Python_EXECUTABLE} is. "
                      "Use the standard build of Python: ordlu releases the GIL while it computes.")
endif()
