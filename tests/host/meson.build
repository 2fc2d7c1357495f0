# Check's own fork would make each test a child, which has no pool of threads. So these run in one process.
foreach name : ['environment', 'fork']
  test('host' / name, executable('host_' + name, name + '.c', 'modes.c', c_args: '-D_GNU_SOURCE', dependencies: test_dep),
    env: {'CK_FORK': 'no'},
    suite: 'library',
    timeout: 600,
  )
endforeach
