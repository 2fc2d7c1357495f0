test('apps/nonlocal/main',
  executable('nonlocal_main', 'main.c',
    c_args: '-DNONLOCAL="@0@"'.format(nonlocal_program.full_path()),
    dependencies: program_test_dep,
  ),
  depends: nonlocal_program,
  timeout: 600,
)
