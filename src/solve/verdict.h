#ifndef ORDLU_SOLVE_VERDICT_H
#define ORDLU_SOLVE_VERDICT_H

#include "solve/iterate.h"
#include "solve/system.h"

/* Whether every column of an improved iterate is a solution: ORDLU_OK, ORDLU_INACCURATE,
 * ORDLU_SINGULAR, or ORDLU_INCONSISTENT with *worst set. It overwrites all its panels. */
ordlu_status TYPED(judge_iterate)(const linear_system *system, const iterate *current,
                                  ordlu_pivot *worst);

#endif
