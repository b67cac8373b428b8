/* The band case of ordlu_?residual. */
#ifndef ORDLU_BAND_RESIDUAL_H
#define ORDLU_BAND_RESIDUAL_H

#include "base/band.h"
#include "factors/factors.h"

/* The arguments are valid and finite. The requested form need not exist. */
ordlu_status TYPED(band_residual)(const ordlu_factors *factors, band lu, band a, double *residual);

#endif
