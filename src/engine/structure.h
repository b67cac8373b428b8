/* Finds what spares an elimination work: zeros and symmetry. */
#ifndef ORDLU_ENGINE_STRUCTURE_H
#define ORDLU_ENGINE_STRUCTURE_H

#include "engine/elimination.h"

/* Whether `a` equals its adjoint, entry for entry. Most matrices that do not show it at once.
 * Outside the envelope nothing is read. */
bool TYPED(is_hermitian)(arithmetic math, int threads, const envelope *bounds, matrix a);

/* Sets the envelope and the symmetry of a carved elimination, and fits its blocks to them. */
void TYPED(find_structure)(elimination *e, matrix a);

/* Makes the trailing matrix of a Hermitian elimination whole, and the elimination a general one. */
void TYPED(end_symmetry)(elimination *e, matrix a);

#endif
