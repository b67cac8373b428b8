/* ordlu._native is ordlu.h on Python buffers, with the GIL released; _native.pyi lists its
 * interface. The Python layer checks arguments, and gives the arrays of a call one type and layout.
 */
#ifndef ORDLU_PYTHON_BINDING_H
#define ORDLU_PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <ordlu.h>

/* Calls ordlu_<letter><name> without the GIL. */
#define CALL(result, letter, name, ...)                                                            \
    do {                                                                                           \
        PyThreadState *thread = PyEval_SaveThread();                                               \
        (result) = (letter) == 's'   ? ordlu_s##name(__VA_ARGS__)                                  \
                   : (letter) == 'd' ? ordlu_d##name(__VA_ARGS__)                                  \
                   : (letter) == 'c' ? ordlu_c##name(__VA_ARGS__)                                  \
                                     : ordlu_z##name(__VA_ARGS__);                                 \
        PyEval_RestoreThread(thread);                                                              \
    } while (0)

/* The two arguments by which ordlu.h takes an array. */
#define ARRAY(layout, view) (view).buf, leading_dimension(layout, &(view))

static inline int64_t leading_dimension(int layout, const Py_buffer *view) {
    const int64_t length = view->shape[layout == ORDLU_ROW_MAJOR];
    return length > 0 ? length : 1;
}

static inline int layout_of(int row_major) {
    return row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
}

typedef struct {
    bool is_band;
    long long rows, lower, upper;
} storage;

/* An "O&" converter from None, or from a band's three sizes. */
int to_storage(PyObject *band, void *result);

/* "O&" converters to a Py_buffer, for contiguous arrays. Matrices are 2-D, and stacks 3-D. */
int to_input(PyObject *array, void *view);
int to_output(PyObject *array, void *view);
int to_output_vector(PyObject *array, void *view);
int to_input_stack(PyObject *array, void *view);
int to_output_stack(PyObject *array, void *view);

/* Raises the library's latest error, and returns NULL. */
PyObject *raise_last_error(void);
PyObject *none_or_error(ordlu_status status);
PyObject *status_or_error(ordlu_status status);

/* The parts of the module. */
extern PyType_Spec elimination_type;
extern PyMethodDef stack_functions[], markov_functions[];

#endif
