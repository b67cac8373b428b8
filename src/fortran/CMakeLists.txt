# Writes ordlu.f90, which any Fortran 2018 compiler can use, and with ORDLU_FORTRAN compiles it.

set(letters s d c z)
set(types "real(c_float)" "real(c_double)" "complex(c_float_complex)" "complex(c_double_complex)")
set(reals "real(c_float)" "real(c_double)" "real(c_float)" "real(c_double)")
file(READ typed_interfaces.f90.in for_all_types)
file(READ real_interfaces.f90.in for_real_types)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             typed_interfaces.f90.in real_interfaces.f90.in)
set(TYPED_INTERFACES "")
foreach(X SCALAR REAL IN ZIP_LISTS letters types reals)
  set(template "${for_all_types}")
  if(SCALAR STREQUAL REAL)
    string(APPEND template "\n${for_real_types}")
  endif()
  string(CONFIGURE "${template}" interfaces @ONLY)
  string(APPEND TYPED_INTERFACES "\n${interfaces}")
endforeach()
configure_file(ordlu.f90.in ${PROJECT_BINARY_DIR}/include/ordlu.f90 @ONLY)

if(ORDLU_FORTRAN)
  # Only ordlu.mod matters: a module of interfaces has no code to link.
  add_library(ordlu_fortran OBJECT ${PROJECT_BINARY_DIR}/include/ordlu.f90)
  set_target_properties(ordlu_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
  add_dependencies(ordlu ordlu_fortran)
  add_dependencies(ordlu_static ordlu_fortran)
endif()
