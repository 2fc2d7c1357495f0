public_includes = include_directories('.')
install_subdir('kryphi',
  exclude_files: (mpi_dep.found() ? [] : ['mpi.h']) + (has_petsc ? [] : ['petsc.h']),
  install_dir: get_option('includedir'),
)
