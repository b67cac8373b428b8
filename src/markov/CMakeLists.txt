ordlu_add_objects(markov SCALARS s d SOURCES classes.c stationary.c underflow.c weights.c)
ordlu_add_objects(markov_wider SCALARS s SOURCES wider_single.c)
ordlu_add_objects(markov_wider SCALARS d SOURCES wider_double.c)
