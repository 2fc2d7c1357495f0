libkryphi_petsc = both_libraries('kryphi-petsc', 'action.c', 'binding.c', 'errors.c', 'ksp.c', 'operator.c', 'shifted.c',
  dependencies: [kryphi_mpi_dep, petsc_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_rpath: origin,
  version: meson.project_version(),
)

kryphi_petsc_dep = declare_dependency(
  dependencies: [kryphi_mpi_dep, petsc_dep],
  link_with: link_static ? libkryphi_petsc.get_static_lib() : libkryphi_petsc,
)
meson.override_dependency('kryphi-petsc', kryphi_petsc_dep)

pkgconfig.generate(libkryphi_petsc,
  description: 'Kryphi on PETSc; compile with mpicc',
  requires: [libkryphi_mpi, 'PETSc'],
)
