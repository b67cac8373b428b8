ordlu_add_test(band_substitute SCALARS s d c z SOURCES substitute.c)
ordlu_add_test(band_batch SCALARS s d c z SOURCES batch.c)
