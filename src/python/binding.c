#include "python/binding.h"

/* Python calls a converter again, with NULL, if a later argument fails. */
static int to_buffer(PyObject *array, Py_buffer *view, int dimensions, int flags) {
    if (array && PyObject_GetBuffer(array, view, PyBUF_ANY_CONTIGUOUS | flags) < 0)
        return 0;
    if (array && view->ndim == dimensions)
        return Py_CLEANUP_SUPPORTED;
    PyBuffer_Release(view);
    if (array)
        PyErr_Format(PyExc_ValueError, "expected a %d-D array", dimensions);
    return 0;
}

int to_input(PyObject *array, void *view) {
    return to_buffer(array, view, 2, 0);
}

int to_output(PyObject *array, void *view) {
    return to_buffer(array, view, 2, PyBUF_WRITABLE);
}

int to_output_vector(PyObject *array, void *view) {
    return to_buffer(array, view, 1, PyBUF_WRITABLE);
}

int to_input_stack(PyObject *array, void *view) {
    return to_buffer(array, view, 3, 0);
}

int to_output_stack(PyObject *array, void *view) {
    return to_buffer(array, view, 3, PyBUF_WRITABLE);
}

int to_storage(PyObject *band, void *result) {
    storage *found = result;
    found->is_band = band != Py_None;
    return !found->is_band ||
           PyArg_ParseTuple(band, "LLL", &found->rows, &found->lower, &found->upper);
}

PyObject *raise_last_error(void) {
    const ordlu_error *error = ordlu_last_error();
    PyErr_SetString(error->status == ORDLU_ERROR_MEMORY     ? PyExc_MemoryError
                    : error->status == ORDLU_ERROR_OVERFLOW ? PyExc_OverflowError
                                                            : PyExc_ValueError,
                    error->message);
    return NULL;
}

PyObject *none_or_error(ordlu_status status) {
    return status < 0 ? raise_last_error() : Py_NewRef(Py_None);
}

PyObject *status_or_error(ordlu_status status) {
    return status < 0 ? raise_last_error() : PyLong_FromLong(status);
}
