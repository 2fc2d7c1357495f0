# The package finds its files from its own folder, so that the prefix can move. Writing it does not need CMake.
cmake_dir = get_option('libdir') / 'cmake' / 'kryphi'
cmake_prefix = get_option('prefix')
if not cmake_dir.startswith('/')
  cmake_prefix = '${CMAKE_CURRENT_LIST_DIR}'
  foreach folder : cmake_dir.split('/')
    cmake_prefix = cmake_prefix / '..'
  endforeach
endif

# What a static link needs: packages for pkg-config to find, and then flags.
static_packages = lapack_packages
static_flags = lapack_flags + (openmp_dep.found() ? ['-fopenmp'] : [])
arpack_flags = []
if dependency('arpack', method: 'pkg-config', required: false).found()
  static_packages = ['arpack'] + static_packages
else
  arpack_flags += '-larpack'
endif

cmake_values = {
  'ARPACK_FLAGS': ';'.join(arpack_flags),
  'INCLUDEDIR': cmake_prefix / get_option('includedir'),
  'MAJOR': meson.project_version().split('.')[0],
  'POINTER_BYTES': cc.sizeof('void *'),
  'STATIC_FLAGS': ';'.join(static_flags),
  'STATIC_PACKAGES': ';'.join(static_packages),
  'VERSION': meson.project_version(),
}
foreach name : ['kryphi-config.cmake', 'kryphi-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values, format: 'cmake@', install_dir: cmake_dir)
endforeach
