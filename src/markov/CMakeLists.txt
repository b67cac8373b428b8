ordlu_add_objects(markov SCALARS s d SOURCES classes.c stationary.c weights.c)
