project('kryphi', 'c',
  version: '0.1.1',
  license: 'BSD-3-Clause',
  meson_version: '>=1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wconversion', '-Wvla', '-Wstrict-prototypes', '-Wmissing-prototypes'),
  language: 'c',
)
if meson.is_subproject()
  add_project_arguments('-std=c11', language: 'c') # c_std is the parent's
endif

math_dep = cc.find_library('m', required: false)
openmp_dep = dependency('openmp', required: get_option('openmp'))
mpi_dep = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
petsc_option = get_option('petsc').require(mpi_dep.found(), error_message: 'libkryphi-petsc needs MPI')
petsc_dep = dependency('PETSc', version: '>=3.18', required: petsc_option, include_type: 'system')
has_petsc = petsc_dep.found() and cc.has_header_symbol('petscconf.h', 'PETSC_USE_REAL_DOUBLE',
  dependencies: petsc_dep,
  required: petsc_option,
)
has_fortran = add_languages('fortran', native: false, required: get_option('fortran'))
zlib_dep = dependency('zlib', required: get_option('programs').disable_auto_if(meson.is_subproject()))
tests_option = get_option('tests').disable_auto_if(meson.is_subproject()).require(
  cc.has_link_argument('-Wl,--wrap=malloc'),
  error_message: 'the tests count allocations through the linker\'s --wrap',
)
check_dep = dependency('check', required: tests_option)

# In a run-time search path, the folder of the file that holds the path.
origin = host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN'

subdir('include')
subdir('lib')
if zlib_dep.found()
  subdir('apps')
endif
if check_dep.found()
  subdir('tests')
endif
