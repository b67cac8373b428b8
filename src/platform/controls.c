#include "platform/controls.h"

#include <dlfcn.h>
#include <stdio.h>

#include "platform/blas_name.h"

#ifdef __ELF__
#include <limits.h>
#include <link.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

void BLAS_NAME(dgemm_)(void);

/* A static BLAS has no names at run time, and an archive gives only what is asked for by name. So
 * the build says which family it found, and this file names that family's functions. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are declarations. */
#define DECLARE(family, result, name, arguments)                                                   \
    IF_LINKED_##family(result BLAS_NAME(name) arguments ATTRIBUTE_##family;)
#define REFER(family, result, name, arguments) IF_LINKED_##family(found.name = BLAS_NAME(name);)
/* NOLINTEND(bugprone-macro-parentheses) */
#define ATTRIBUTE_OPENBLAS
#define ATTRIBUTE_MKL
#define ATTRIBUTE_BLIS
#define ATTRIBUTE_NEWER_BLIS __attribute__((weak))
#include <linked_blas.h>
CONTROLS(DECLARE)

#define QUOTE_EXPANDED(name) #name
#define QUOTE(name) QUOTE_EXPANDED(name)
#define LOOK_UP(family, result, name, arguments)                                                   \
    *(void **)&found.name = dlsym(library, QUOTE(BLAS_NAME(name)));

/* Of a loaded library and those that it links to. */
static controls controls_of(const char *file) {
    controls found = {0};
    void *library = dlopen(file, RTLD_LAZY | RTLD_NOLOAD);
    if (library) {
        CONTROLS(LOOK_UP)
        (void)dlclose(library);
    }
    return found;
}

#ifdef __ELF__
typedef struct {
    int earlier; /* libraries still to skip */
    char file[PATH_MAX];
} library_search;

static int copy_name(struct dl_phdr_info *object, size_t size __attribute__((unused)), void *data) {
    library_search *search = data;
    if (search->earlier-- > 0)
        return 0;
    (void)snprintf(search->file, sizeof search->file, "%s", object->dlpi_name);
    return 1;
}

#define TAKE(family, result, name, arguments) all->name = other.name;

/* Of several OpenBLAS, only the pthread build needs its controls. */
static void take_families(controls *all, controls other) {
    if (other.openblas_get_parallel &&
        (!all->openblas_get_parallel || other.openblas_get_parallel() == OPENBLAS_PTHREAD)) {
        OPENBLAS_CONTROLS(TAKE)
    }
    if (other.MKL_Set_Num_Threads_Local) {
        MKL_CONTROLS(TAKE)
    }
    if (other.bli_thread_set_ways) {
        BLIS_CONTROLS(TAKE)
    }
    if (other.omp_set_num_threads && !all->omp_set_num_threads) {
        all->omp_get_max_threads = other.omp_get_max_threads;
        all->omp_set_num_threads = other.omp_set_num_threads;
    }
}

/* FlexiBLAS opens its back ends privately. Each library is opened outside dl_iterate_phdr, which
 * holds a lock. Those that reach FlexiBLAS are passed over: it answers to the others' names. */
static void add_back_ends(controls *all) {
    for (int number = 1;; number++) {
        library_search search = {.earlier = number};
        if (!dl_iterate_phdr(copy_name, &search))
            return;
        const controls other = controls_of(search.file);
        if (!other.flexiblas_get_num_threads)
            take_families(all, other);
    }
}
#else
static void add_back_ends(controls *all __attribute__((unused))) {}
#endif

/* Asks only the library that defines GEMM: the process may hold other BLAS as well. */
controls ordlu_find_controls(void) {
    controls found = {0};
    Dl_info blas, own;
    if (!dladdr((void *)BLAS_NAME(dgemm_), &blas) || !dladdr((void *)controls_of, &own) ||
        blas.dli_fbase == own.dli_fbase) {
        CONTROLS(REFER)
    } else {
        found = controls_of(blas.dli_fname);
        if (found.flexiblas_get_num_threads) {
            found = (controls){.flexiblas_get_num_threads = found.flexiblas_get_num_threads};
            add_back_ends(&found);
        }
        (void)dlerror(); /* the program must not take our misses for its own */
    }
#ifdef _OPENMP
    found.omp_get_max_threads = omp_get_max_threads;
    found.omp_set_num_threads = omp_set_num_threads;
#endif
    return found;
}
