/* The module, and its functions that do a whole job in one call. */
#include "python/binding.h"

static PyObject *linsolve(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer a, b, x;
    int letter, row_major, zero;
    ordlu_options options = ORDLU_OPTIONS_INIT;
    if (!PyArg_ParseTuple(arguments, "O&O&O&Cpid", to_input, &a, to_input, &b, to_output, &x,
                          &letter, &row_major, &zero, &options.threshold))
        return NULL;
    options.zero = (ordlu_zero)zero;
    const int layout = layout_of(row_major);
    ordlu_solve_report report = ORDLU_SOLVE_REPORT_INIT;
    ordlu_status status;
    CALL(status, letter, linsolve, layout, a.shape[0], a.shape[1], b.shape[1], ARRAY(layout, a),
         ARRAY(layout, b), ARRAY(layout, x), &options, &report);
    PyBuffer_Release(&a);
    PyBuffer_Release(&b);
    PyBuffer_Release(&x);
    if (status < 0)
        return raise_last_error();
    return Py_BuildValue("iLNdLL", status, (long long)report.rank, PyBool_FromLong(report.certain),
                         report.backward_error, (long long)report.equation,
                         (long long)report.right_hand_side);
}

static PyObject *stationary(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer p, probabilities, classes;
    int row_major;
    if (!PyArg_ParseTuple(arguments, "O&pO&O&", to_input, &p, &row_major, to_output_vector,
                          &probabilities, to_output_vector, &classes))
        return NULL;
    const int layout = layout_of(row_major);
    const int64_t n = p.shape[0];
    PyThreadState *thread = PyEval_SaveThread();
    const ordlu_status status =
        p.itemsize == sizeof(float)
            ? ordlu_sstationary(layout, n, ARRAY(layout, p), probabilities.buf, classes.buf)
            : ordlu_dstationary(layout, n, ARRAY(layout, p), probabilities.buf, classes.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&p);
    PyBuffer_Release(&probabilities);
    PyBuffer_Release(&classes);
    return none_or_error(status);
}

static PyMethodDef functions[] = {
    {"linsolve", linsolve, METH_VARARGS, NULL},
    {"stationary", stationary, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static int fill_module(PyObject *module) {
    PyObject *type = PyType_FromSpec(&elimination_type);
    const int added = PyModule_AddObjectRef(module, "Elimination", type);
    Py_XDECREF(type);
    if (added < 0 || PyModule_AddFunctions(module, stack_functions) < 0)
        return -1;
    return PyModule_AddStringConstant(module, "version", ordlu_version());
}

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef_Slot slots[] = {{Py_mod_exec, fill_module}, {0, NULL}};
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_methods = functions,
                                 .m_slots = slots};
    return PyModuleDef_Init(&module);
}
