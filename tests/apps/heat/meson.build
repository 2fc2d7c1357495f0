# The tests of what both programs share run this one.
foreach name : ['main', 'plot', 'study']
  program = executable('heat_' + name, name + '.c',
    c_args: '-DHEAT="@0@"'.format(heat_program.full_path()),
    dependencies: program_test_dep,
  )
  test('apps/heat/' + name, program, depends: heat_program, timeout: 600)
endforeach
