ordlu_add_objects(band SCALARS s d c z SOURCES
  copy.c diagonal.c elimination.c factor.c panel.c residual.c strict.c survey.c terms.c unpack.c
  window.c)
