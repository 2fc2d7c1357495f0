foreach name : ['array', 'failure', 'number', 'options', 'output', 'progress']
  # Pseudo-terminals and resource limits are in the X/Open part of POSIX.
  program = executable('common_' + name, name + '.c', c_args: '-D_XOPEN_SOURCE=700', dependencies: program_test_dep)
  test('apps/common/' + name, program, timeout: 600)
endforeach

test('apps/common/tridiagonal',
  executable('common_tridiagonal', 'tridiagonal.c', serial_ranks,
    dependencies: [program_test_dep, openmp_dep],
    link_with: study_library,
  ),
  timeout: 600,
)
