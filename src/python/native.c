/* ordlu._native: ordlu.h on Python buffers, with the GIL released. _native.pyi lists the interface.
 * The Python layer checks arguments, and gives every array of a call the type and the layout of the
 * packed factors. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <structmember.h>

#include <ordlu.h>

#include "python/quick_factor.h"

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
#define ARRAY(self, view) (view).buf, leading_dimension((self)->layout, &(view))

typedef struct {
    PyObject ob_base;
    ordlu_factors *factors;
    Py_buffer packed;
    int letter, layout, form;
    long long rank, slots;
    double growth;
    char exists, certain;
} elimination;

static int64_t leading_dimension(int layout, const Py_buffer *view) {
    const int64_t length = view->shape[layout == ORDLU_ROW_MAJOR];
    return length > 0 ? length : 1;
}

/* An "O&" converter, which Python calls again with NULL if a later argument fails. */
static int to_matrix(PyObject *array, Py_buffer *view, int flags) {
    if (array && PyObject_GetBuffer(array, view, PyBUF_ANY_CONTIGUOUS | flags) < 0)
        return 0;
    if (array && view->ndim == 2)
        return Py_CLEANUP_SUPPORTED;
    PyBuffer_Release(view);
    if (array)
        PyErr_SetString(PyExc_ValueError, "expected a 2-D array");
    return 0;
}

static int to_input(PyObject *array, void *view) {
    return to_matrix(array, view, 0);
}

static int to_output(PyObject *array, void *view) {
    return to_matrix(array, view, PyBUF_WRITABLE);
}

static PyObject *raise_last_error(void) {
    const ordlu_error *error = ordlu_last_error();
    PyErr_SetString(error->status == ORDLU_ERROR_MEMORY     ? PyExc_MemoryError
                    : error->status == ORDLU_ERROR_OVERFLOW ? PyExc_OverflowError
                                                            : PyExc_ValueError,
                    error->message);
    return NULL;
}

static PyObject *none_or_error(ordlu_status status) {
    return status < 0 ? raise_last_error() : Py_NewRef(Py_None);
}

static void destroy(elimination *self) {
    PyTypeObject *type = Py_TYPE(&self->ob_base);
    ordlu_free(self->factors);
    PyBuffer_Release(&self->packed);
    PyObject_Free(self);
    Py_DECREF((PyObject *)type);
}

static PyObject *factor(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    elimination *self = (elimination *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    int row_major, zero;
    if (!PyArg_ParseTuple(arguments, "O&Cpiid", to_output, &self->packed, &self->letter, &row_major,
                          &self->form, &zero, &options.threshold)) {
        destroy(self);
        return NULL;
    }
    self->layout = row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR;
    options.form = (ordlu_form)self->form;
    options.zero = (ordlu_zero)zero;

    ordlu_status status;
    CALL(status, self->letter, factor, self->layout, self->packed.shape[0], self->packed.shape[1],
         ARRAY(self, self->packed), &options, &self->factors);
    if (status < 0) {
        destroy(self);
        return raise_last_error();
    }
    self->exists = status == ORDLU_OK;
    self->certain = ordlu_certain(self->factors);
    self->rank = ordlu_rank(self->factors);
    self->slots = ordlu_slots(self->factors);
    self->growth = ordlu_growth(self->factors);
    return &self->ob_base;
}

static PyObject *pivots(PyObject *object, PyObject *Py_UNUSED(arguments)) {
    const elimination *self = (elimination *)object;
    return PyBytes_FromStringAndSize((const char *)ordlu_pivots(self->factors),
                                     self->rank * (Py_ssize_t)sizeof(ordlu_pivot));
}

static PyObject *witness(PyObject *object, PyObject *Py_UNUSED(arguments)) {
    const elimination *self = (elimination *)object;
    const ordlu_witness *found = ordlu_find_witness(self->factors, (ordlu_form)self->form);
    if (!found)
        return Py_NewRef(Py_None);
    return Py_BuildValue("LLLL", (long long)found->k, (long long)found->nullity_leading,
                         (long long)found->nullity_columns, (long long)found->nullity_rows);
}

static PyObject *unpack(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    Py_buffer l, u;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_output, &l, to_output, &u))
        return NULL;
    ordlu_status status;
    CALL(status, self->letter, unpack, self->factors, ARRAY(self, self->packed), ARRAY(self, l),
         ARRAY(self, u));
    PyBuffer_Release(&l);
    PyBuffer_Release(&u);
    return none_or_error(status);
}

static PyObject *residual(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    Py_buffer a;
    if (!PyArg_ParseTuple(arguments, "O&", to_input, &a))
        return NULL;
    ordlu_status status;
    double measured = NAN;
    CALL(status, self->letter, residual, self->factors, ARRAY(self, self->packed), ARRAY(self, a),
         &measured);
    PyBuffer_Release(&a);
    return status < 0 ? raise_last_error() : PyFloat_FromDouble(measured);
}

static PyObject *solve(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int op;
    Py_buffer b, x;
    if (!PyArg_ParseTuple(arguments, "iO&O&", &op, to_input, &b, to_output, &x))
        return NULL;
    ordlu_status status;
    CALL(status, self->letter, solve, self->factors, ARRAY(self, self->packed), (ordlu_transpose)op,
         b.shape[1], ARRAY(self, b), ARRAY(self, x));
    PyBuffer_Release(&b);
    PyBuffer_Release(&x);
    return status < 0 ? raise_last_error() : PyBool_FromLong(status == ORDLU_OK);
}

static PyObject *refine(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int op;
    Py_buffer a, b, x;
    if (!PyArg_ParseTuple(arguments, "O&iO&O&", to_input, &a, &op, to_input, &b, to_output, &x))
        return NULL;
    ordlu_status status;
    double backward_error = NAN;
    CALL(status, self->letter, refine, self->factors, ARRAY(self, self->packed), ARRAY(self, a),
         (ordlu_transpose)op, b.shape[1], ARRAY(self, b), ARRAY(self, x), &backward_error);
    PyBuffer_Release(&a);
    PyBuffer_Release(&b);
    PyBuffer_Release(&x);
    if (status < 0)
        return raise_last_error();
    return Py_BuildValue("Nd", PyBool_FromLong(status == ORDLU_OK), backward_error);
}

static PyObject *null_space(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int op;
    Py_buffer basis;
    if (!PyArg_ParseTuple(arguments, "iO&", &op, to_output, &basis))
        return NULL;
    ordlu_status status;
    CALL(status, self->letter, null_space, self->factors, ARRAY(self, self->packed),
         (ordlu_transpose)op, ARRAY(self, basis));
    PyBuffer_Release(&basis);
    return none_or_error(status);
}

static PyObject *quick_factor(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer a;
    int letter, row_major;
    if (!PyArg_ParseTuple(arguments, "O&Cp", to_output, &a, &letter, &row_major))
        return NULL;
    double growth;
    CALL(growth, letter, quick_factor, row_major ? ORDLU_ROW_MAJOR : ORDLU_COL_MAJOR, a.shape[0],
         a.shape[1], a.buf);
    PyBuffer_Release(&a);
    return PyFloat_FromDouble(growth);
}

static PyMethodDef functions[] = {
    {"quick_factor", quick_factor, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMethodDef methods[] = {
    {"pivots", pivots, METH_NOARGS, NULL},          {"witness", witness, METH_NOARGS, NULL},
    {"unpack", unpack, METH_VARARGS, NULL},         {"residual", residual, METH_VARARGS, NULL},
    {"solve", solve, METH_VARARGS, NULL},           {"refine", refine, METH_VARARGS, NULL},
    {"null_space", null_space, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"exists", T_BOOL, offsetof(elimination, exists), READONLY, NULL},
    {"certain", T_BOOL, offsetof(elimination, certain), READONLY, NULL},
    {"rank", T_LONGLONG, offsetof(elimination, rank), READONLY, NULL},
    {"slots", T_LONGLONG, offsetof(elimination, slots), READONLY, NULL},
    {"growth", T_DOUBLE, offsetof(elimination, growth), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyType_Slot type_slots[] = {
    {Py_tp_new, factor},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0, NULL},
};

static int fill_module(PyObject *module) {
    static PyType_Spec specification = {"ordlu._native.Elimination", sizeof(elimination), 0,
                                        Py_TPFLAGS_DEFAULT, type_slots};
    PyObject *type = PyType_FromSpec(&specification);
    const int added = PyModule_AddObjectRef(module, "Elimination", type);
    Py_XDECREF(type);
    return added < 0 ? -1 : PyModule_AddStringConstant(module, "version", ordlu_version());
}

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef_Slot slots[] = {{Py_mod_exec, fill_module}, {0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = functions,
                                 .m_slots = slots};
    return PyModuleDef_Init(&module);
}
