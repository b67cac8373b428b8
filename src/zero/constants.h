/* The constants of docs/internals/zeros.md, in double and in single precision. */
#ifndef ORDLU_ZERO_CONSTANTS_H
#define ORDLU_ZERO_CONSTANTS_H

#include "base/scalar.h"

/* What auto may drop: */
#define DROP_OVER_NOISE (IS_DOUBLE ? 1024.0 : 8.0)       /* times its noise, */
#define DROP_OVER_PIVOTED_NOISE (IS_DOUBLE ? 64.0 : 4.0) /* or so many in the pivoted form; */
#define DROP_OVER_TERMS (IS_DOUBLE ? 1e-8 : 2.5e-4)      /* of |L||U|; */
#define DROP_OVER_LINES (IS_DOUBLE ? 1e-4 : 1e-2)        /* of its row of A, and of its column. */

/* What a certain result keeps to: the gap from each pivot down to noise and to what was dropped; */
#define MARGIN (IS_DOUBLE ? 1024.0 : 32.0)
/* the most dropped, in the units of DROP_OVER_LINES, and where a deferred row got a pivot after
 * all; */
#define RESOLUTION (IS_DOUBLE ? 1e-6 : 1e-4)
#define FINE_RESOLUTION (IS_DOUBLE ? 2e-12 : 5e-6)
/* the growth of the scaled matrix before anything was taken for zero. */
#define GROWTH (IS_DOUBLE ? 1e6 : 1e3)

/* The largest of some rounding errors mostly lies between these, in units of noise. In a regular
 * matrix they keep in step, and can add up to more. */
#define LEAST_NOISE 2e-3
#define MOST_NOISE (IS_DOUBLE ? 32.0 : 8.0)

/* A scaled entry of A below this could pass for noise. */
#define FAINT (IS_DOUBLE ? 1e-10 : 1e-6)

#endif
