nonlocal_program = executable('kryphi-nonlocal', 'integral.c', 'main.c',
  dependencies: study_dep,
  install: true,
  install_rpath: program_rpath,
)
