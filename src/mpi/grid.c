#include "mpi/grid.h"

#include <limits.h>
#include <stdio.h>

#include "base/error.h"
#include "mpi/blacs.h"

static MPI_Comm split(MPI_Comm whole, int part, int rank) {
    MPI_Comm peers;
    MPI_Comm_split(whole, part, rank, &peers);
    /* After a lost message no outcome could be shared, and going on would give wrong factors. */
    MPI_Comm_set_errhandler(peers, MPI_ERRORS_ARE_FATAL);
    return peers;
}

bool ordlu_open_grid(grid *g, int context) {
    axis *rows = &g->rows, *columns = &g->columns;
    Cblacs_gridinfo(context, &rows->processes, &columns->processes, &rows->me, &columns->me);
    if (rows->processes < 1)
        return false;
    int handle = 0;
    Cblacs_get(context, BLACS_GRID_HANDLE, &handle);
    g->all = split(Cblacs2sys_handle(handle), 0, rank_in_grid(g, rows->me, columns->me));
    rows->peers = split(g->all, columns->me, rows->me);
    columns->peers = split(g->all, rows->me, columns->me);
    return true;
}

void ordlu_close_grid(grid *g) {
    MPI_Comm_free(&g->columns.peers);
    MPI_Comm_free(&g->rows.peers);
    MPI_Comm_free(&g->all);
}

bool ordlu_on_any_process(const grid *g, bool says_so) {
    MPI_Allreduce(MPI_IN_PLACE, &says_so, 1, MPI_C_BOOL, MPI_LOR, g->all);
    return says_so;
}

ordlu_status ordlu_agree(const grid *g, ordlu_status status, int64_t *precedence) {
    const int64_t own = status < 0 ? *precedence : INT64_MAX;
    MPI_Allreduce(&own, precedence, 1, MPI_INT64_T, MPI_MIN, g->all);
    if (*precedence == INT64_MAX)
        return ORDLU_OK;

    int speaker = own == *precedence ? rank_in_grid(g, g->rows.me, g->columns.me) : INT_MAX;
    MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, g->all);
    struct {
        ordlu_error error;
        char message[MESSAGE_BYTES];
    } cause = {*ordlu_last_error(), ""};
    (void)snprintf(cause.message, sizeof cause.message, "%s", cause.error.message);
    MPI_Bcast(&cause, sizeof cause, MPI_BYTE, speaker, g->all);
    cause.error.message = cause.message;
    return ordlu_fail_like(cause.error);
}
