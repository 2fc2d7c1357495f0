foreach name : ['decoder', 'market', 'product', 'vector']
  program = executable('kryphi_' + name, name + '.c', dependencies: [program_test_dep, matrix_dep])
  test('apps/kryphi/' + name, program, timeout: 600)
endforeach

foreach name : ['apply', 'main', 'phi']
  program = executable('kryphi_' + name, name + '.c',
    c_args: ['-DCOMMAND="@0@"'.format(kryphi_command.full_path()), '-DRELEASE="@0@"'.format(meson.project_version())],
    dependencies: program_test_dep,
  )
  test('apps/kryphi/' + name, program, depends: kryphi_command, timeout: 600)
endforeach
