heat_program = executable('kryphi-heat', 'main.c',
  dependencies: study_dep,
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
