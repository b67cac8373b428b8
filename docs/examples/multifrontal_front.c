/* One step of a multifrontal solver: eliminate the fully summed unknowns of a child's front, add
 * its Schur complement into the parent's front, and factor that. Fronts are row-major. */
#include <ordlu.h>
#include <stdio.h>

enum { CHILD = 4, SUMMED = 2, PARENT = 3 };

int main(void) {
    double child[CHILD][CHILD] = {{4, 2, 0, 2}, {2, 5, 2, 1}, {0, 2, 0, 0}, {2, 1, 0, 0}};
    double parent[PARENT][PARENT] = {{1, 2, 0}, {2, 6, 1}, {0, 1, 3}};
    const int in_parent[CHILD - SUMMED] = {0, 2};

    if (ordlu_dgetrfnpi(ORDLU_ROW_MAJOR, CHILD, CHILD, SUMMED, &child[0][0], CHILD) != 0)
        return 1;
    for (int i = SUMMED; i < CHILD; i++) {
        printf("Schur complement: %4g %4g\n", child[i][SUMMED], child[i][SUMMED + 1]);
        for (int j = SUMMED; j < CHILD; j++)
            parent[in_parent[i - SUMMED]][in_parent[j - SUMMED]] += child[i][j];
    }

    /* The parent's first pivot has cancelled. The order is fixed, so lift it to a floor, and refine
     * the solution against the whole matrix afterwards. */
    double added[PARENT];
    if (ordlu_dgetrfnpi_static(ORDLU_ROW_MAJOR, PARENT, PARENT, PARENT, &parent[0][0], PARENT, 1e-8,
                               added) != 0)
        return 1;
    for (int k = 0; k < PARENT; k++)
        if (added[k] != 0)
            printf("pivot %d of the parent was raised by %g\n", k, added[k]);
    return 0;
}
