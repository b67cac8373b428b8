/* The batch calls, on arrays of shape (count, rows, columns). */
#include "python/binding.h"

#include <string.h>

_Static_assert(sizeof(ordlu_int) == sizeof(int32_t), "Python passes `info` as int32");

static ordlu_strides strides_of(const Py_buffer *stack) {
    const Py_ssize_t *bytes = stack->strides, size = stack->itemsize;
    return (ordlu_strides){bytes[1] / size, bytes[2] / size, bytes[0] / size};
}

static PyObject *factor_stack(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer a, info;
    int letter;
    if (!PyArg_ParseTuple(arguments, "O&CO&", to_output_stack, &a, &letter, to_output_vector,
                          &info))
        return NULL;
    ordlu_status status;
    CALL(status, letter, getrfnp_batch, a.shape[1], a.shape[0], a.buf, strides_of(&a), info.buf);
    PyBuffer_Release(&a);
    PyBuffer_Release(&info);
    return none_or_error(status);
}

static PyObject *solve_stack(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer lu, b, info;
    int letter, op;
    if (!PyArg_ParseTuple(arguments, "O&CiO&O&", to_input_stack, &lu, &letter, &op, to_output_stack,
                          &b, to_output_vector, &info))
        return NULL;
    ordlu_status status;
    CALL(status, letter, getrsnp_batch, (ordlu_transpose)op, b.shape[1], b.shape[2], b.shape[0],
         lu.buf, strides_of(&lu), b.buf, strides_of(&b), info.buf);
    PyBuffer_Release(&lu);
    PyBuffer_Release(&b);
    PyBuffer_Release(&info);
    return none_or_error(status);
}

/* Without its sign bit, a float or a double sorts as its bits do, with NaN above Inf. */
static inline uint64_t magnitude_bits(const char *value, size_t size) {
    if (size == sizeof(uint32_t)) {
        uint32_t bits;
        memcpy(&bits, value, sizeof bits);
        return bits & INT32_MAX;
    }
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits & INT64_MAX;
}

static inline double value_of(uint64_t bits, size_t size) {
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return size == sizeof narrow ? narrow.value : wide.value;
}

/* Row i is read from entry i * shift on. Without a shift, a matrix is read as one long row. */
static inline double scan(const Py_buffer *stack, Py_ssize_t shift, size_t size, char *maxima) {
    const Py_ssize_t rows = shift ? stack->shape[1] : 1;
    const Py_ssize_t length = stack->shape[2] * (shift ? 1 : stack->shape[1]);
    const char *row = stack->buf;
    uint64_t overall = 0;
    for (Py_ssize_t k = 0; k < stack->shape[0]; k++, maxima += size) {
        uint64_t largest = 0;
        for (Py_ssize_t i = 0; i < rows; i++, row += (size_t)length * size)
            for (Py_ssize_t j = i * shift; j < length; j++) {
                const uint64_t bits = magnitude_bits(row + (size_t)j * size, size);
                largest = bits > largest ? bits : largest;
            }
        const uint32_t narrow = (uint32_t)largest;
        memcpy(maxima, size == sizeof narrow ? (const void *)&narrow : &largest, size);
        overall = largest > overall ? largest : overall;
    }
    return value_of(overall, size);
}

/* NumPy's own reductions over such short axes take longer than the factorization. */
static PyObject *find_largest(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer stack, maxima;
    Py_ssize_t shift;
    if (!PyArg_ParseTuple(arguments, "O&nO&", to_input_stack, &stack, &shift, to_output_vector,
                          &maxima))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const double largest = stack.itemsize == sizeof(float)
                               ? scan(&stack, shift, sizeof(float), maxima.buf)
                               : scan(&stack, shift, sizeof(double), maxima.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&stack);
    PyBuffer_Release(&maxima);
    return PyFloat_FromDouble(largest);
}

PyMethodDef stack_functions[] = {
    {"factor_stack", factor_stack, METH_VARARGS, NULL},
    {"solve_stack", solve_stack, METH_VARARGS, NULL},
    {"find_largest", find_largest, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
