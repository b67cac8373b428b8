/* The pass over the input before it is changed. */
#ifndef ORDLU_ENGINE_SURVEY_H
#define ORDLU_ENGINE_SURVEY_H

#include "engine/elimination.h"

/* Starts the noise estimate of a watched elimination from the scales of `a`, and finds its largest
 * entry. Fails on NaN or Inf. */
ordlu_status TYPED(survey)(elimination *e, matrix a);

#endif
