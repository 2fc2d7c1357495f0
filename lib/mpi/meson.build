parpack_dep = dependency('parpack', required: false, include_type: 'system')
if not parpack_dep.found()
  parpack_dep = cc.find_library('parpack', required: false)
endif

libkryphi_mpi = both_libraries('kryphi-mpi', 'communicator.c', parpack_dep.found() ? 'parpack.c' : [],
  c_args: parpack_dep.found() ? '-DKRY_PARPACK' : [],
  dependencies: [kryphi_dep, mpi_dep, parpack_dep],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_rpath: origin,
  version: meson.project_version(),
)

kryphi_mpi_dep = declare_dependency(
  dependencies: [kryphi_dep, mpi_dep],
  link_with: link_static ? libkryphi_mpi.get_static_lib() : libkryphi_mpi,
)
meson.override_dependency('kryphi-mpi', kryphi_mpi_dep)

pkgconfig.generate(libkryphi_mpi, description: 'Kryphi on MPI; compile with mpicc', requires: libkryphi)
