/* Stationary vectors, and the check of their input, which in NumPy would cost a small chain several
 * times as much as its elimination. */
#include "python/binding.h"

#include <float.h>
#include <math.h>

/* Rows that are summed side by side, which suits both layouts. */
enum { ROWS_AT_ONCE = 8 };

/* Wide enough for two printed digits. It shrinks with the rates of a slow chain. */
static const double SLACK = 0.05;

static PyObject *stationary(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer p, probabilities, classes;
    int row_major;
    if (!PyArg_ParseTuple(arguments, "O&pO&O&", to_input, &p, &row_major, to_output, &probabilities,
                          to_output_vector, &classes))
        return NULL;
    const int layout = layout_of(row_major);
    const int64_t n = p.shape[0];
    int64_t *class_of = classes.buf, last = -1;
    PyThreadState *thread = PyEval_SaveThread();
    const ordlu_status status =
        p.itemsize == sizeof(float)
            ? ordlu_sstationary(layout, n, ARRAY(layout, p), probabilities.buf, class_of)
            : ordlu_dstationary(layout, n, ARRAY(layout, p), probabilities.buf, class_of);
    PyEval_RestoreThread(thread);
    for (int64_t i = 0; i < n && status >= 0; i++)
        last = class_of[i] > last ? class_of[i] : last;
    PyBuffer_Release(&p);
    PyBuffer_Release(&probabilities);
    PyBuffer_Release(&classes);
    return status < 0 ? raise_last_error() : PyLong_FromLongLong(last + 1);
}

static inline double entry(const Py_buffer *p, bool is_single, Py_ssize_t i, Py_ssize_t j) {
    const void *place = (const char *)p->buf + i * p->strides[0] + j * p->strides[1];
    return is_single ? *(const float *)place : *(const double *)place;
}

static inline Py_ssize_t count_rows(const Py_buffer *p, bool is_single) {
    const Py_ssize_t n = p->shape[0];
    const double rounding = 4 * (is_single ? FLT_EPSILON : DBL_EPSILON);
    Py_ssize_t ones = 0, zeros = 0;
    for (Py_ssize_t first = 0; first < n; first += ROWS_AT_ONCE) {
        const Py_ssize_t count = n - first < ROWS_AT_ONCE ? n - first : ROWS_AT_ONCE;
        double sums[ROWS_AT_ONCE] = {0};
        for (Py_ssize_t j = 0; j < n; j++)
            for (Py_ssize_t k = 0; k < ROWS_AT_ONCE; k++)
                sums[k] += entry(p, is_single, k < count ? first + k : first, j);
        for (Py_ssize_t k = 0; k < count; k++) {
            const double slack = SLACK * (sums[k] - entry(p, is_single, first + k, first + k));
            ones += fabs(sums[k] - 1) <= slack + rounding;
            zeros += fabs(sums[k]) <= slack;
        }
    }
    return ones > zeros ? ones : zeros;
}

static PyObject *count_rows_of_a_chain(PyObject *Py_UNUSED(module), PyObject *array) {
    Py_buffer p;
    if (!to_input(array, &p))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const Py_ssize_t count =
        p.itemsize == sizeof(float) ? count_rows(&p, true) : count_rows(&p, false);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&p);
    return PyLong_FromSsize_t(count);
}

PyMethodDef markov_functions[] = {
    {"stationary", stationary, METH_VARARGS, NULL},
    {"count_rows_of_a_chain", count_rows_of_a_chain, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};
