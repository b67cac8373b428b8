#include "exact/residues.h"

#include <string.h>

#include "arithmetic/primes.h"
#include "platform/team.h"

enum { FRACTION_BITS = 52, EXPONENT_CODES = 2048, UNIT_EXPONENT_CODE = 1075 };

typedef struct {
    exact_input a;
    arithmetic math;
    matrix residues;
    int threads;
    /* The residue of the last place of a double, by its exponent code; and of i times that. */
    int32_t last_place[2][EXPONENT_CODES];
} conversion;

static void tabulate(int32_t *last_place, int64_t unit, int32_t prime) {
    const int64_t half = ordlu_inverse_modulo(2, prime);
    int64_t place = unit * ordlu_power_modulo(half, UNIT_EXPONENT_CODE - 1, prime) % prime;
    last_place[0] = (int32_t)place; /* Subnormal numbers share the places of code 1. */
    for (int code = 1; code < EXPONENT_CODES; code++) {
        last_place[code] = (int32_t)place;
        place = 2 * place - (2 * place >= prime ? prime : 0);
    }
}

/* An integer below 2^47 in magnitude that is congruent to x. */
static inline double congruent(double x, const int32_t *last_place, int64_t prime,
                               double reciprocal) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t code = bits >> FRACTION_BITS & (EXPONENT_CODES - 1);
    const uint64_t hidden_bit = (uint64_t)1 << FRACTION_BITS;
    const int64_t digits = (int64_t)((bits & (hidden_bit - 1)) | (code ? hidden_bit : 0));
    const int64_t reduced = digits - (int64_t)((double)digits * reciprocal) * prime;
    const int64_t sign = 1 - 2 * (int64_t)(bits >> 63);
    return (double)(sign * reduced * last_place[code]);
}

static void convert_columns(const void *job, int64_t share, team solo) {
    (void)solo;
    const conversion *c = job;
    const int threads = c->threads;
    const exact_input a = c->a;
    const int64_t prime = c->math.modulus, parts = 1 + a.is_complex;
    const double reciprocal = 1 / (double)prime;
    for (int64_t j = a.cols * share / threads; j < a.cols * (share + 1) / threads; j++) {
        const matrix column = column_range(c->residues, j, j + 1);
        TYPED(fill)(column, 0);
        for (int64_t part = 0; part < parts; part++) {
            for (int64_t i = 0, k = j * a.stride * parts + part; i < a.rows; i++, k += parts) {
                const double x =
                    a.is_double ? ((const double *)a.data)[k] : ((const float *)a.data)[k];
                column.data[i] += congruent(x, c->last_place[part], prime, reciprocal);
            }
        }
        c->math.kernels->reduce(column, (double)prime);
    }
}

void ordlu_take_residues(exact_input a, arithmetic math, int threads, matrix residues) {
    conversion c;
    c.a = a;
    c.math = math;
    c.residues = residues;
    c.threads = threads;
    tabulate(c.last_place[0], 1, math.modulus);
    if (a.is_complex)
        tabulate(c.last_place[1], ordlu_root_of_minus_one(math.modulus), math.modulus);
    TYPED(share_out)((team){.threads = threads}, threads, convert_columns, &c);
}
