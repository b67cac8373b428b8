#include "lapack/loader.h"

#include <dlfcn.h>
#include <string.h>

/* Threads that race here get the same answer. The library stays open for good. */
void *ordlu_lapack_find(const char *name, void *_Atomic *cache) {
    void *function = *cache;
    if (!function) {
        void *library = dlopen(LIBORDLU, RTLD_NOW | RTLD_LOCAL);
        *cache = function = library ? dlsym(library, name) : NULL;
    }
    return function;
}

typedef void xerbla_routine(const char *routine, const ordlu_int *argument, size_t routine_length);

#ifdef __ELF__
/* Without a reference, the linker would not export a handler that the program defines. */
__attribute__((weak)) xerbla_routine xerbla_;
#define LINKED_XERBLA xerbla_
#else
#define LINKED_XERBLA NULL
#endif

void ordlu_lapack_xerbla(const char *routine, ordlu_int argument) {
    static void *_Atomic cache;
    xerbla_routine *handler = LINKED_XERBLA;
    if (!handler)
        handler = dlsym(RTLD_DEFAULT, "xerbla_");
    if (!handler)
        handler = ordlu_lapack_find("xerbla_", &cache);
    if (handler)
        handler(routine, &argument, strlen(routine));
}

bool ordlu_lapacke_checks_nan(void) {
    int (*setting)(void) = dlsym(RTLD_DEFAULT, "LAPACKE_get_nancheck");
    return !setting || setting();
}
