#include "mpi/exchange.h"

#include <string.h>

#include "kernels/kernels.h"

#define REAL_TYPE (IS_DOUBLE ? MPI_DOUBLE : MPI_FLOAT)

/* Keeps a count inside MPI's integers, and bounds the copies that MPI makes. */
enum { REALS_AT_ONCE = 1 << 20, REALS_ON_STACK = 1 << 13 };

static matrix with_padding(matrix a) {
    a.rows = is_empty(a) ? 0 : a.stride;
    return a;
}

matrix PARALLEL(zeros)(matrix buffer, int64_t rows, int64_t cols) {
    const matrix a = in_buffer(buffer, rows, cols);
    TYPED(fill)(with_padding(a), 0);
    return a;
}

static int rank_in(MPI_Comm peers) {
    int rank = 0;
    MPI_Comm_rank(peers, &rank);
    return rank;
}

static void reduce(scalar *entries, int64_t count, MPI_Datatype type, MPI_Op operation,
                   int receiver, MPI_Comm peers) {
    /* MPICH 4.0 crashes on MPI_IN_PLACE at any root but 0, so the receiver sends a copy. */
    real own[REALS_ON_STACK];
    const int64_t piece = receiver == EVERY_PROCESS ? REALS_AT_ONCE : REALS_ON_STACK;
    for (int64_t done = 0; done < count * PARTS; done += piece) {
        real *part = (real *)entries + done;
        const int length = (int)min64(count * PARTS - done, piece);
        if (receiver == EVERY_PROCESS) {
            MPI_Allreduce(MPI_IN_PLACE, part, length, type, operation, peers);
        } else if (receiver == rank_in(peers)) {
            memcpy(own, part, (size_t)length * sizeof(real));
            MPI_Reduce(own, part, length, type, operation, receiver, peers);
        } else {
            MPI_Reduce(part, NULL, length, type, operation, receiver, peers);
        }
    }
}

void PARALLEL(sum)(matrix a, int receiver, MPI_Comm peers) {
    reduce(a.data, with_padding(a).rows * a.cols, REAL_TYPE, MPI_SUM, receiver, peers);
}

void PARALLEL(keep_largest)(scalar *entries, int64_t count, MPI_Comm peers) {
    for (int64_t k = 0; k < count; k++)
        entries[k] = largest_part(entries[k]);
    /* Without their signs, reals rise with their bits, and NaN comes last. */
    reduce(entries, count, IS_DOUBLE ? MPI_INT64_T : MPI_INT32_T, MPI_MAX, EVERY_PROCESS, peers);
}

void PARALLEL(start_broadcast)(broadcast *b, matrix a, int sender, MPI_Comm peers) {
    *b = (broadcast){MPI_REQUEST_NULL, sender == rank_in(peers)};
    int processes = 0;
    MPI_Comm_size(peers, &processes);
    if (is_empty(a) || processes == 1)
        return;
    /* Counted in cache lines, of which a column has a whole number. */
    MPI_Datatype line;
    MPI_Type_contiguous(CACHE_LINE, MPI_BYTE, &line);
    MPI_Type_commit(&line);
    const int64_t lines = a.stride * (int64_t)sizeof(scalar) / CACHE_LINE * a.cols;
    MPI_Ibcast(a.data, (int)lines, line, sender, peers, &b->request);
    MPI_Type_free(&line);
}
