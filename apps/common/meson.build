common_library = static_library('apps_common',
  'array.c', 'draft.c', 'failure.c', 'gnuplot.c', 'number.c', 'option_value.c', 'options.c', 'output.c', 'progress.c',
  c_args: [posix_args, '-DKRYPHI_VERSION="@0@"'.format(meson.project_version())],
  dependencies: math_dep,
  include_directories: apps_includes,
)

common_dep = declare_dependency(
  compile_args: posix_args,
  dependencies: math_dep,
  include_directories: apps_includes,
  link_with: common_library,
)

# What kryphi-heat and kryphi-nonlocal share.
study_deps = [common_dep, kryphi_dep, openmp_dep]
study_library = static_library('apps_study',
  'grid.c', 'laplacian.c', 'plot.c', 'study.c', 'study_options.c', 'table.c', 'trial.c', 'tridiagonal.c',
  dependencies: study_deps,
)
serial_ranks = files('ranks_serial.c')
study_dep = declare_dependency(sources: serial_ranks, dependencies: study_deps, link_with: study_library)
if mpi_dep.found()
  study_mpi_dep = declare_dependency(sources: files('ranks_mpi.c'),
    dependencies: [study_deps, kryphi_mpi_dep],
    link_with: study_library,
  )
endif
