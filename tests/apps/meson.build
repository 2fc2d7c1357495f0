# For every test that makes files or runs a program.
program_support = static_library('program_support',
  '../support/command.c', '../support/run.c', '../support/scratch.c', '../support/study.c',
  c_args: posix_args,
  dependencies: check_dep,
)
program_test_dep = declare_dependency(dependencies: [test_dep, common_dep], link_with: program_support)

subdir('common')
subdir('kryphi')
subdir('examples')
subdir('heat')
subdir('nonlocal')
