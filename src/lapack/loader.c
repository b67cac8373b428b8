#include "lapack/loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The loader would search the run path of whoever calls dlopen, which a sanitizer does for us. */
static char neighbour[PATH_MAX + sizeof LIBORDLU];

/* Now, because the program may change its working folder. */
__attribute__((constructor)) static void locate_neighbour(void) {
    Dl_info own;
    if (dladdr((void *)locate_neighbour, &own) && realpath(own.dli_fname, neighbour))
        memcpy(strrchr(neighbour, '/') + 1, LIBORDLU, sizeof LIBORDLU);
    else
        neighbour[0] = '\0';
}

static _Thread_local char load_error[512];

const char *ordlu_lapack_load_error(void) {
    return load_error[0] ? load_error : NULL;
}

#ifdef __GLIBC__
/* A program's run path serves only the libraries that it links to itself, but may be the one place
 * that has the BLAS. This opens from there the library that the loader's message starts with. */
static bool open_missing_as_program_would(const char *message) {
    char name[NAME_MAX + 1], path[PATH_MAX];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(message, ":"), message);
    void *program = dlopen(NULL, RTLD_LAZY);
    Dl_serinfo size;
    if (strchr(name, '/') || dlopen(name, RTLD_LAZY | RTLD_NOLOAD) ||
        dlinfo(program, RTLD_DI_SERINFOSIZE, &size) != 0)
        return false;
    Dl_serinfo *folders = malloc(size.dls_size);
    bool opened = false;
    if (folders && dlinfo(program, RTLD_DI_SERINFOSIZE, folders) == 0 &&
        dlinfo(program, RTLD_DI_SERINFO, folders) == 0) {
        const Dl_serpath *folder = folders->dls_serpath;
        for (unsigned k = 0; k < folders->dls_cnt && !opened; k++)
            opened = snprintf(path, sizeof path, "%s/%s", folder[k].dls_name, name) < PATH_MAX &&
                     dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    }
    free(folders);
    return opened && dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
}
#else
static bool open_missing_as_program_would(const char *message __attribute__((unused))) {
    return false;
}
#endif

/* The copy that the program has loaded, or else the one beside this library, or else any. */
static void *open_libordlu(void) {
    void *library = dlopen(LIBORDLU, RTLD_NOW | RTLD_NOLOAD);
    const char *file = access(neighbour, F_OK) == 0 ? neighbour : LIBORDLU;
    while (!library && !(library = dlopen(file, RTLD_NOW | RTLD_LOCAL))) {
        (void)snprintf(load_error, sizeof load_error, "%s", dlerror());
        if (!open_missing_as_program_would(load_error))
            return NULL;
    }
    load_error[0] = '\0';
    return library;
}

/* Threads that race here get the same answer. The library stays open for good. */
void *ordlu_lapack_find(const char *name, void *_Atomic *cache) {
    void *function = *cache;
    if (!function) {
        void *library = open_libordlu();
        *cache = function = library ? dlsym(library, name) : NULL;
        if (library && !function)
            (void)snprintf(load_error, sizeof load_error, "%s", dlerror());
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
