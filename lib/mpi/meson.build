parpack_dep = dependency('parpack', required: false, include_type: 'system')

libkryphi_mpi = both_libraries('kryphi-mpi', 'communicator.c', parpack_dep.found() ? 'parpack.c' : [],
  c_args: parpack_dep.found() ? '-DKRY_PARPACK' : [],
  dependencies: [kryphi_dep, mpi_dep, parpack_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
  version: meson.project_version(),
)

kryphi_mpi_dep = declare_dependency(link_with: libkryphi_mpi, dependencies: [kryphi_dep, mpi_dep])
meson.override_dependency('kryphi-mpi', kryphi_mpi_dep)

pkgconfig.generate(libkryphi_mpi, description: 'Kryphi on MPI; compile with mpicc', requires: libkryphi)
