/* The module, and the solver. */
#include "python/binding.h"

static PyObject *linsolve(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer a, b, x, columns;
    int letter, row_major, zero;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    storage band;
    if (!PyArg_ParseTuple(arguments, "O&O&O&O&Cp(id)O&", to_input, &a, to_input, &b, to_output, &x,
                          to_output_vector, &columns, &letter, &row_major, &zero,
                          &options.threshold, to_storage, &band))
        return NULL;
    options.zero = (ordlu_zero)zero;
    const int layout = layout_of(row_major);
    ordlu_solve_report report = ORDLU_SOLVE_REPORT_INIT;
    report.independent_columns = columns.buf;
    ordlu_status status;
    if (band.is_band)
        CALL(status, letter, linsolve_band, layout, band.rows, a.shape[1], band.lower, band.upper,
             b.shape[1], ARRAY(layout, a), ARRAY(layout, b), ARRAY(layout, x), &options, &report);
    else
        CALL(status, letter, linsolve, layout, a.shape[0], a.shape[1], b.shape[1], ARRAY(layout, a),
             ARRAY(layout, b), ARRAY(layout, x), &options, &report);
    PyBuffer_Release(&a);
    PyBuffer_Release(&b);
    PyBuffer_Release(&x);
    PyBuffer_Release(&columns);
    if (status < 0)
        return raise_last_error();
    return Py_BuildValue("iLNdddLL", status, (long long)report.rank,
                         PyBool_FromLong(report.certain), report.backward_error,
                         report.forward_error, report.condition, (long long)report.equation,
                         (long long)report.right_hand_side);
}

static PyMethodDef functions[] = {
    {"linsolve", linsolve, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static int fill_module(PyObject *module) {
    PyObject *type = PyType_FromSpec(&elimination_type);
    const int added = PyModule_AddObjectRef(module, "Elimination", type);
    Py_XDECREF(type);
    if (added < 0 || PyModule_AddFunctions(module, stack_functions) < 0 ||
        PyModule_AddFunctions(module, markov_functions) < 0)
        return -1;
    return PyModule_AddStringConstant(module, "version", ordlu_version());
}

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef_Slot slots[] = {{Py_mod_exec, fill_module}, {0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = functions,
                                 .m_slots = slots};
    return PyModuleDef_Init(&module);
}
