/* Maps floating-point numbers, which are integers times powers of two, to residues. */
#ifndef ORDLU_EXACT_RESIDUES_H
#define ORDLU_EXACT_RESIDUES_H

#include "arithmetic/arithmetic.h"
#include "exact/input.h"

/* Reads `a` as column-major, on so many threads. The residues are those of least magnitude. */
void ordlu_take_residues(exact_input a, arithmetic math, int threads, matrix residues);

#endif
