# The package finds its files from its own folder, so that the prefix can move. Writing it does not need CMake.
cmake_dir = get_option('libdir') / 'cmake' / 'kryphi'
cmake_prefix = get_option('prefix')
if not cmake_dir.startswith('/')
  cmake_prefix = '${CMAKE_CURRENT_LIST_DIR}'
  foreach folder : cmake_dir.split('/')
    cmake_prefix = cmake_prefix / '..'
  endforeach
endif

cmake_values = {
  'INCLUDEDIR': cmake_prefix / get_option('includedir'),
  'MAJOR': meson.project_version().split('.')[0],
  'OPENMP': openmp_dep.found() ? '-fopenmp' : '',
  'POINTER_BYTES': cc.sizeof('void *'),
  'VERSION': meson.project_version(),
}
foreach name : ['kryphi-config.cmake', 'kryphi-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values, format: 'cmake@', install_dir: cmake_dir)
endforeach
