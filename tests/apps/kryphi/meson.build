foreach name : ['decoder', 'market', 'product', 'vector']
  program = executable('kryphi_' + name, name + '.c', dependencies: [program_test_dep, matrix_dep])
  test('apps/kryphi/' + name, program, timeout: 600)
endforeach
