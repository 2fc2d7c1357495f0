heat_program = executable('kryphi-heat', 'main.c',
  c_args: '-DPROGRAM="kryphi-heat"',
  dependencies: study_dep,
  install: true,
  install_rpath: program_rpath,
)

if mpi_dep.found()
  heat_mpi_program = executable('kryphi-heat-mpi', 'main.c',
    c_args: '-DPROGRAM="kryphi-heat-mpi"',
    dependencies: study_mpi_dep,
    install: true,
    install_rpath: program_rpath,
  )
endif
