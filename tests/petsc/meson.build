petsc_launcher = find_program('../mpi/launch')
petsc_tests = executable('petsc_adapter', 'ksp.c', 'line.c', 'main.c', 'operator.c',
  dependencies: [check_dep, kryphi_petsc_dep],
)

foreach ranks : ['1', '2', '3', '4']
  test('petsc/adapter on ' + ranks, petsc_launcher, args: [ranks, petsc_tests], is_parallel: false, timeout: 600)
endforeach
if zlib_dep.found()
  test('petsc/dmda', petsc_launcher, args: ['2', examples['dmda']], is_parallel: false, timeout: 600)
endif
