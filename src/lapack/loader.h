/* What the drop-in takes from other libraries, found at run time. A preloaded library brings all
 * that it links to into the whole program's view, where libordlu's BLAS would displace the BLAS of
 * a plugin. So the drop-in links to nothing, and opens libordlu for itself alone. */
#ifndef ORDLU_LAPACK_LOADER_H
#define ORDLU_LAPACK_LOADER_H

#include <ordlu.h>

/* A function of libordlu or of its BLAS, remembered in *cache. NULL if it cannot be loaded. */
void *ordlu_lapack_find(const char *name, void *_Atomic *cache);

/* Why libordlu could not be loaded in this thread's last attempt, or NULL. Programs may call it. */
__attribute__((visibility("default"))) const char *ordlu_lapack_load_error(void);

/* Calls the program's xerbla, or else that of libordlu's BLAS. */
void ordlu_lapack_xerbla(const char *routine, ordlu_int argument);

/* False if the program has a LAPACKE that is set not to look for NaN. */
bool ordlu_lapacke_checks_nan(void);

#endif
