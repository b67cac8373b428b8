/* Poisson's equation on a grid with insulated walls. The matrix is a singular band: a constant may
 * be added to any solution, and there is one only if the sources sum to 0. */
#include <ordlu.h>
#include <stdio.h>

/* The short side is numbered first, which keeps the band narrow. */
enum { WIDTH = 8, LENGTH = 500, N = WIDTH * LENGTH, LDAB = 2 * WIDTH + 1 };

static double ab[N][LDAB], b[N], x[N]; /* column-major: entry (i, j) is ab[j][WIDTH + i - j] */

static void connect_cells(int i, int j) {
    ab[i][WIDTH] += 1;
    ab[j][WIDTH] += 1;
    ab[j][WIDTH + i - j] = ab[i][WIDTH + j - i] = -1;
}

static ordlu_status solve(ordlu_solve_report *report) {
    return ordlu_dlinsolve_band(ORDLU_COL_MAJOR, N, N, WIDTH, WIDTH, 1, &ab[0][0], LDAB, b, N, x, N,
                                NULL, report);
}

int main(void) {
    for (int i = 0; i < N; i++) {
        if ((i + 1) % WIDTH != 0)
            connect_cells(i, i + 1);
        if (i + WIDTH < N)
            connect_cells(i, i + WIDTH);
    }
    for (int i = 0; i < WIDTH; i++) { /* in at one end, and out at the other */
        b[i] = 1;
        b[N - 1 - i] = -1;
    }

    ordlu_solve_report report = ORDLU_SOLVE_REPORT_INIT;
    if (solve(&report) != ORDLU_OK)
        return 1;
    printf("rank %d of %d, %s\n", (int)report.rank, N, report.certain ? "certain" : "uncertain");

    double mean = 0; /* the last unknown was set to 0; shift to a mean of 0 instead */
    for (int i = 0; i < N; i++)
        mean += x[i] / N;
    printf("x runs from %.6f to %.6f\n", x[0] - mean, x[N - 1] - mean);

    b[0] += 1;
    if (solve(&report) == ORDLU_INCONSISTENT)
        printf("sources that do not sum to 0 have no solution\n");
    return 0;
}
