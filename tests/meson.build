# Tests link the static library, so that they can reach its inner layers too.
test_support = static_library('test_support', 'support/main.c', dependencies: check_dep)
test_dep = declare_dependency(
  dependencies: [check_dep, library_deps],
  include_directories: [public_includes, private_includes, include_directories('.')],
  link_with: [test_support, libkryphi.get_static_lib()],
)

# Each folder adds the paths of its test files, less ".c". One file is one program.
library_tests = ['core/arena', 'core/status']
library_tests += ['quadrature/laplace', 'quadrature/mapping', 'quadrature/paper']
library_tests += ['quadrature/phi', 'quadrature/scalar', 'quadrature/sector']

foreach name : library_tests
  test(name, executable(name.underscorify(), name + '.c', dependencies: test_dep), timeout: 600)
endforeach
