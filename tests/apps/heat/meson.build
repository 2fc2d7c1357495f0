# The tests of what both programs share run this one.
foreach name : ['main', 'plot', 'study']
  program = executable('heat_' + name, name + '.c',
    c_args: '-DHEAT="@0@"'.format(heat_program.full_path()),
    dependencies: program_test_dep,
  )
  test('apps/heat/' + name, program, depends: heat_program, timeout: 600)
endforeach

if mpi_dep.found()
  program = executable('heat_mpi', 'mpi.c',
    c_args: [
      '-DHEAT="@0@"'.format(heat_program.full_path()),
      '-DHEAT_MPI="@0@"'.format(heat_mpi_program.full_path()),
      '-DLAUNCH="@0@"'.format(meson.project_source_root() / 'tests/mpi/launch'),
    ],
    dependencies: program_test_dep,
  )
  test('apps/heat/mpi', program, depends: [heat_program, heat_mpi_program], is_parallel: false, timeout: 600)
endif
