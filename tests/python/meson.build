# Debian's packages serve /usr/bin/python3, which need not be the first on the PATH.
test_python = find_program('/usr/bin/python3', 'python3', required: false)
if test_python.found()
  test('python', test_python,
    args: ['-B', files('run.py')],
    depends: libkryphi.get_shared_lib(),
    env: {'KRYPHI_LIBRARY': libkryphi.get_shared_lib().full_path(), 'KRYPHI_SANITIZE': get_option('b_sanitize')},
    timeout: 600,
  )
endif
