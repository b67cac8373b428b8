/* The type Elimination: an ordlu_factors, with the array that holds the packed factors. */
#include "python/binding.h"

#include <structmember.h>

typedef struct {
    PyObject ob_base;
    ordlu_factors *factors;
    Py_buffer packed;
    int letter, layout, form;
    long long rank, slots;
    double growth, dropped;
    char exists, certain, exact, fills_diagonal;
} elimination;

static void destroy(elimination *self) {
    PyTypeObject *type = Py_TYPE(&self->ob_base);
    ordlu_free(self->factors);
    PyBuffer_Release(&self->packed);
    PyObject_Free(self);
    Py_DECREF((PyObject *)type);
}

static bool fills_diagonal(const elimination *self) {
    const ordlu_pivot *pivots = ordlu_pivots(self->factors);
    for (int64_t t = 0; t < self->rank; t++)
        if (pivots[t].row != t || pivots[t].column != t)
            return false;
    return self->rank == self->packed.shape[0] || self->rank == self->packed.shape[1];
}

/* Completes a new object, or destroys it after an error. */
static PyObject *finish(elimination *self, ordlu_status status) {
    if (status < 0) {
        destroy(self);
        return raise_last_error();
    }
    self->exists = ordlu_exists(self->factors, (ordlu_form)self->form);
    self->certain = ordlu_certain(self->factors);
    self->rank = ordlu_rank(self->factors);
    self->slots = ordlu_slots(self->factors);
    self->growth = ordlu_growth(self->factors);
    self->dropped = ordlu_dropped(self->factors);
    self->fills_diagonal = (char)fills_diagonal(self);
    return &self->ob_base;
}

static PyObject *factor(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    elimination *self = (elimination *)PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    storage band;
    int row_major, zero;
    if (!PyArg_ParseTuple(arguments, "O&Cpi(id)O&", to_output, &self->packed, &self->letter,
                          &row_major, &self->form, &zero, &options.threshold, to_storage, &band)) {
        destroy(self);
        return NULL;
    }
    self->layout = layout_of(row_major);
    options.form = (ordlu_form)self->form;
    options.zero = (ordlu_zero)zero;
    self->exact = options.zero == ORDLU_ZERO_EXACT;

    const Py_ssize_t *shape = self->packed.shape;
    ordlu_status status;
    if (band.is_band)
        CALL(status, self->letter, factor_band, self->layout, band.rows, shape[1], band.lower,
             band.upper, ARRAY(self->layout, self->packed), &options, &self->factors);
    else
        CALL(status, self->letter, factor, self->layout, shape[0], shape[1],
             ARRAY(self->layout, self->packed), &options, &self->factors);
    return finish(self, status);
}

static PyObject *load(PyObject *type, PyObject *arguments) {
    elimination *self = (elimination *)PyType_GenericAlloc((PyTypeObject *)type, 0);
    if (!self)
        return NULL;
    const char *saved;
    Py_ssize_t size;
    int row_major, exact;
    if (!PyArg_ParseTuple(arguments, "y#O&Cpip", &saved, &size, to_input, &self->packed,
                          &self->letter, &row_major, &self->form, &exact)) {
        destroy(self);
        return NULL;
    }
    self->layout = layout_of(row_major);
    self->exact = (char)exact;
    return finish(self, ordlu_load(saved, (size_t)size, &self->factors));
}

static PyObject *save(PyObject *object, PyObject *Py_UNUSED(arguments)) {
    const elimination *self = (elimination *)object;
    const size_t size = ordlu_save(self->factors, NULL, 0);
    PyObject *saved = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)size);
    if (saved)
        ordlu_save(self->factors, PyBytes_AsString(saved), size);
    return saved;
}

static PyObject *pivots(PyObject *object, PyObject *Py_UNUSED(arguments)) {
    const elimination *self = (elimination *)object;
    return PyBytes_FromStringAndSize((const char *)ordlu_pivots(self->factors),
                                     self->rank * (Py_ssize_t)sizeof(ordlu_pivot));
}

static PyObject *witness(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int form;
    if (!PyArg_ParseTuple(arguments, "i", &form))
        return NULL;
    const ordlu_witness *found = ordlu_find_witness(self->factors, (ordlu_form)form);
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
    CALL(status, self->letter, unpack, self->factors, ARRAY(self->layout, self->packed),
         ARRAY(self->layout, l), ARRAY(self->layout, u));
    PyBuffer_Release(&l);
    PyBuffer_Release(&u);
    return none_or_error(status);
}

static PyObject *unpack_band(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int upper;
    Py_buffer starts, indices = {0}, values = {0};
    if (!PyArg_ParseTuple(arguments, "pO&|O&O&", &upper, to_output_vector, &starts,
                          to_output_vector, &indices, to_output_vector, &values))
        return NULL;
    ordlu_status status;
    CALL(status, self->letter, unpack_band, self->factors, ARRAY(self->layout, self->packed), upper,
         starts.buf, indices.buf, values.buf);
    PyBuffer_Release(&starts);
    PyBuffer_Release(&indices);
    PyBuffer_Release(&values);
    return none_or_error(status);
}

static PyObject *log_determinants(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int of_minors;
    Py_buffer signs, logarithms;
    if (!PyArg_ParseTuple(arguments, "pO&O&", &of_minors, to_output_vector, &signs,
                          to_output_vector, &logarithms))
        return NULL;
    ordlu_status status;
    if (of_minors)
        CALL(status, self->letter, log_minors, self->factors, ARRAY(self->layout, self->packed),
             signs.buf, logarithms.buf);
    else
        CALL(status, self->letter, log_determinant, self->factors,
             ARRAY(self->layout, self->packed), signs.buf, logarithms.buf);
    PyBuffer_Release(&signs);
    PyBuffer_Release(&logarithms);
    return status_or_error(status);
}

static PyObject *residual(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    Py_buffer a;
    if (!PyArg_ParseTuple(arguments, "O&", to_input, &a))
        return NULL;
    ordlu_status status;
    double measured = NAN;
    CALL(status, self->letter, residual, self->factors, ARRAY(self->layout, self->packed),
         ARRAY(self->layout, a), &measured);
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
    CALL(status, self->letter, solve, self->factors, ARRAY(self->layout, self->packed),
         (ordlu_transpose)op, b.shape[1], ARRAY(self->layout, b), ARRAY(self->layout, x));
    PyBuffer_Release(&b);
    PyBuffer_Release(&x);
    return status_or_error(status);
}

static PyObject *refine(PyObject *object, PyObject *arguments) {
    const elimination *self = (elimination *)object;
    int op;
    Py_buffer a, b, x;
    if (!PyArg_ParseTuple(arguments, "O&iO&O&", to_input, &a, &op, to_input, &b, to_output, &x))
        return NULL;
    ordlu_status status;
    double backward_error = NAN;
    CALL(status, self->letter, refine, self->factors, ARRAY(self->layout, self->packed),
         ARRAY(self->layout, a), (ordlu_transpose)op, b.shape[1], ARRAY(self->layout, b),
         ARRAY(self->layout, x), &backward_error);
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
    CALL(status, self->letter, null_space, self->factors, ARRAY(self->layout, self->packed),
         (ordlu_transpose)op, ARRAY(self->layout, basis));
    PyBuffer_Release(&basis);
    return none_or_error(status);
}

static PyMethodDef methods[] = {
    {"load", load, METH_VARARGS | METH_CLASS, NULL},
    {"save", save, METH_NOARGS, NULL},
    {"pivots", pivots, METH_NOARGS, NULL},
    {"witness", witness, METH_VARARGS, NULL},
    {"unpack", unpack, METH_VARARGS, NULL},
    {"unpack_band", unpack_band, METH_VARARGS, NULL},
    {"log_determinants", log_determinants, METH_VARARGS, NULL},
    {"residual", residual, METH_VARARGS, NULL},
    {"solve", solve, METH_VARARGS, NULL},
    {"refine", refine, METH_VARARGS, NULL},
    {"null_space", null_space, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"exists", T_BOOL, offsetof(elimination, exists), READONLY, NULL},
    {"certain", T_BOOL, offsetof(elimination, certain), READONLY, NULL},
    {"exact", T_BOOL, offsetof(elimination, exact), READONLY, NULL},
    {"fills_diagonal", T_BOOL, offsetof(elimination, fills_diagonal), READONLY, NULL},
    {"rank", T_LONGLONG, offsetof(elimination, rank), READONLY, NULL},
    {"slots", T_LONGLONG, offsetof(elimination, slots), READONLY, NULL},
    {"growth", T_DOUBLE, offsetof(elimination, growth), READONLY, NULL},
    {"dropped", T_DOUBLE, offsetof(elimination, dropped), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyType_Slot type_slots[] = {
    {Py_tp_new, factor},
    {Py_tp_dealloc, destroy},
    {Py_tp_methods, methods},
    {Py_tp_members, members},
    {0, NULL},
};

PyType_Spec elimination_type = {"ordlu._native.Elimination", sizeof(elimination), 0,
                                Py_TPFLAGS_DEFAULT, type_slots};
