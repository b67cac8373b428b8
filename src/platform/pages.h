/* Memory for a copy of a matrix. */
#ifndef ORDLU_PLATFORM_PAGES_H
#define ORDLU_PLATFORM_PAGES_H

#include <stddef.h>

/* malloc, with the advice to use huge pages: faulting in small ones can cost several passes over
 * the matrix. */
void *ordlu_allocate_large(size_t bytes);

#endif
