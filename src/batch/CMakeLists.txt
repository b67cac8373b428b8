ordlu_add_objects(batch_strides SOURCES strides.c)
ordlu_add_objects(batch SCALARS s d c z SOURCES bands.c batch.c one_by_one.c)
