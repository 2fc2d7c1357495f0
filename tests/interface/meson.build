# The scripts import each other, and must leave no bytecode in the tree.
interface_env = {'PYTHONDONTWRITEBYTECODE': '1'}
test('interface/declarations', find_program('declarations.py'), env: interface_env)
test('interface/doubles', find_program('doubles.py'), env: interface_env, suite: 'library')

# Each header that is built, with the library that defines its functions.
exporters = {'kryphi.h': libkryphi}
header_deps = [kryphi_dep]
headers = ['integrator', 'kryphi', 'laplace', 'operator', 'parallel', 'phi', 'solver', 'spectrum', 'stats', 'status']
headers += 'version'
if mpi_dep.found()
  exporters += {'mpi.h': libkryphi_mpi}
  header_deps += mpi_dep
  headers += 'mpi'
endif
if has_petsc
  exporters += {'petsc.h': libkryphi_petsc}
  header_deps += petsc_dep
  headers += 'petsc'
endif

symbol_args = []
foreach header, exporter : exporters
  symbol_args += [header, exporter.get_shared_lib()]
endforeach
if host_machine.system() == 'linux' and not get_option('b_coverage')
  test('interface/symbols', find_program('symbols.py'), args: symbol_args, env: interface_env)
endif

# Each header alone, and twice over for its guard. The test is that they build.
standards = {'c': 'c99'}
if add_languages('cpp', native: false, required: get_option('cpp'))
  standards += {'cpp': 'c++17'}
endif
foreach language, standard : standards
  units = []
  foreach header : headers
    units += configure_file(input: 'header.in', output: header + '.' + language, configuration: {'HEADER': header})
  endforeach
  units += configure_file(input: 'main.in', output: 'main.' + language, copy: true)
  program = executable('headers_' + language, units,
    cpp_args: ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX'], # MPI's C++ bindings are another library
    dependencies: header_deps,
    implicit_include_directories: false,
    override_options: [language + '_std=' + standard, 'warning_level=3', 'werror=true'],
  )
  test('interface/headers as ' + standard, program)
endforeach
