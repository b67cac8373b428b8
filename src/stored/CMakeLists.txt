ordlu_add_objects(stored SOURCES stored.c)
