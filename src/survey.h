/* The pass over the input before it is changed. It finds NaN and Inf, the largest entry, and the
 * scales of the noise estimate: first each column's, then each row's given those.
 *
 * A positive definite matrix is best scaled by the roots of its diagonal, so that is tried first
 * wherever the diagonal allows. The steps are separate for a matrix that is spread over processes.
 */
#ifndef ORDLU_SURVEY_H
#define ORDLU_SURVEY_H

#include "elimination.h"

/* All steps, for a watched elimination. Fails on NaN or Inf. */
ordlu_status TYPED(survey)(elimination *e, matrix a);

/* `diagonal` is a column of min(rows, cols) entries. */

/* Sets e->test.may_be_definite from the diagonal alone. */
void TYPED(guess_definite)(elimination *e, matrix diagonal);

/* Starts the line of a column whose largest_part is `largest`. */
void TYPED(scale_column)(const elimination *e, matrix diagonal, int64_t column, real largest);

/* Starts the rows' lines from their largest entries times the column scales, once
 * e->largest_input is set. Returns false, and takes the guess back, if those show it wrong: start
 * again from the columns then. */
bool TYPED(scale_rows)(elimination *e, matrix diagonal, const scalar *largest_in_rows);

#endif
