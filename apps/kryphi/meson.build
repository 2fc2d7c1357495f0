# Files and stored matrices are a library of their own, so that tests reach them without the command.
matrix_deps = [common_dep, openmp_dep, zlib_dep]
matrix_library = static_library('apps_matrix',
  'csr.c', 'decoder.c', 'entries.c', 'fields.c', 'header.c', 'input.c', 'lines.c', 'market.c', 'plain.c', 'product.c',
  'values.c', 'vector.c',
  dependencies: matrix_deps,
)
matrix_dep = declare_dependency(dependencies: matrix_deps, link_with: matrix_library)

kryphi_command = executable('kryphi', 'action.c', 'apply.c', 'main.c', 'phi.c',
  dependencies: [kryphi_dep, matrix_dep],
  install: true,
  install_rpath: get_option('prefix') / get_option('libdir'),
)
