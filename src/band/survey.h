/* The passes over a band before it is changed. */
#ifndef ORDLU_BAND_SURVEY_H
#define ORDLU_BAND_SURVEY_H

#include "band/elimination.h"

/* The columns of `spare`, each as long as the longer side of the band. */
enum { SPARE_COLUMNS = 2 };

/* Sets the scales, the largest entry and the first evidence of a watched elimination, as the survey
 * of the dense matrix would. Fails on NaN or Inf. */
ordlu_status TYPED(survey_band)(band_elimination *b, matrix spare);

#endif
