foreach name : ['laplacian', 'tridiagonal']
  program = executable('study_' + name, name + '.c', serial_ranks,
    dependencies: [program_test_dep, kryphi_dep, openmp_dep],
    link_with: study_library,
  )
  test('apps/study/' + name, program, timeout: 600)
endforeach
