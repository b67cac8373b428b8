add_subdirectory(io)

add_executable(ordlu_cli
  main.c request.c help.c failure.c progress.c dense.c band.c
  factor.c factor_report.c factor_json.c pivot_map.c plot.c
  solve.c solve_report.c solve_json.c
  stationary.c stationary_report.c stationary_json.c
  axis.c dependent.c relations.c json.c prose.c terminal.c)
set_target_properties(ordlu_cli PROPERTIES OUTPUT_NAME ordlu)
target_compile_definitions(ordlu_cli PRIVATE _XOPEN_SOURCE=700)
target_link_libraries(ordlu_cli PRIVATE ordlu_io ordlu Threads::Threads m)
