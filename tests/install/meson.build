# It makes builds of its own, to which a sanitizer would add nothing.
if get_option('b_sanitize') == 'none' and not meson.is_subproject() and find_program('git', required: false).found()
  test('install', find_program('run'),
    args: [
      '-Dfortran=' + (has_fortran ? 'enabled' : 'disabled'),
      '-Dmpi=' + (mpi_dep.found() ? 'enabled' : 'disabled'),
      '-Dpetsc=' + (has_petsc ? 'enabled' : 'disabled'),
    ],
    is_parallel: false,
    timeout: 1800,
  )
endif
