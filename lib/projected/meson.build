# Finds BLAS and LAPACK as -Dlapack asks. Sets lapack_dep, and its two parts: lapack_packages and lapack_flags.
fs = import('fs')

# A candidate is a list of words, as the option is. Each vendor has several, of which the first that serves is taken.
vendors = {
  'openblas': [['openblas'], ['openblas', 'lapack']],
  'flexiblas': [['flexiblas']],
  'accelerate': [['-Wl,-framework,Accelerate']],
  'mkl': [['mkl-sdl'], ['mkl_rt'], ['mkl-dynamic-lp64-seq']],
  'reference': [['lapack', 'blas'], ['-llapack', '-lblas', '-lgfortran']],
}
asked = ','.join(get_option('lapack'))

# On Debian, liblapack and libblas are links to the best vendor installed. The reference ones have their own folders.
if asked == 'reference'
  netlib_dep = dependency('lapack-netlib', method: 'pkg-config', required: false)
  netlib = netlib_dep.found() ? netlib_dep.get_variable('libdir') : ''
  if netlib_dep.found() and fs.is_dir(netlib / 'lapack')
    vendors += {'reference': [['-L' + netlib / 'lapack', '-L' + netlib / 'blas', 'lapack', 'blas']]}
  endif
endif

candidates = vendors.get(asked, [get_option('lapack')])
if asked == 'auto'
  candidates = []
  foreach vendor : ['openblas', 'flexiblas', 'accelerate', 'mkl', 'reference']
    candidates += vendors[vendor]
  endforeach
endif

routines = []
foreach line : fs.read('lapack.h').split('\n')
  routines += line.startswith('void ') ? line.substring(5).split('(')[0] : []
endforeach

refusals = []
foreach words : candidates
  lapack_packages = []
  lapack_flags = []
  parts = []
  probe_flags = []
  is_wide = false
  has_folder = false

  # A word is a flag or a file, or else a package, or else a library. After a folder it is not a package.
  foreach word : words
    if word.startswith('-L')
      has_folder = true
      lapack_flags += [word, '-Wl,-rpath,' + word.substring(2)]
      continue
    endif
    foreach mark : ['ilp64', 'blas64', 'lapack64']
      is_wide = is_wide or fs.name(word).to_lower().contains(mark)
    endforeach
    if word.startswith('-') or fs.is_absolute(word)
      lapack_flags += word
      continue
    endif
    package = dependency(has_folder ? '' : word, method: 'pkg-config', required: false, allow_fallback: false)
    if not package.found()
      lapack_flags += '-l' + word
      continue
    endif
    lapack_packages += word
    parts += package
    folder = package.get_variable('libdir', default_value: '')
    probe_flags += folder == '' ? [] : '-Wl,-rpath,' + folder
    foreach mark : ['USE_64BITINT=1', 'USE_64BITINT=ON', 'USE64BITINT']
      is_wide = is_wide or mark in package.get_variable('openblas_config', default_value: '').split()
    endforeach
  endforeach
  parts += [declare_dependency(link_args: lapack_flags), math_dep, threads_dep]

  is_wide = is_wide or not cc.compiles('''
    #if defined(MKL_ILP64) || defined(OPENBLAS_USE64BITINT) || defined(LAPACK_ILP64)
    #error
    #endif
    int narrow;''', dependencies: parts)

  refusal = ''
  foreach routine : is_wide ? [] : routines
    if not cc.has_function(routine, dependencies: parts)
      refusal = 'not found, or @0@ does not link'.format(routine)
      break
    endif
  endforeach

  if refusal == '' and not is_wide and meson.can_run_host_binaries()
    probe = cc.run(files('probe.c'),
      args: probe_flags,
      dependencies: parts,
      include_directories: private_includes,
      name: 'the width of LAPACK\'s integers',
    )
    if probe.compiled() and probe.returncode() == 0
      is_wide = probe.stdout().strip().endswith('64')
    else
      warning('A program that calls LAPACK does not run, so its integers are taken to have 32 bits.', probe.stderr())
    endif
  endif

  refusal = is_wide ? 'has 64-bit integers (ILP64), and Kryphi needs 32-bit ones (LP64)' : refusal
  if refusal == ''
    lapack_dep = parts
    summary('BLAS and LAPACK', ' '.join(lapack_packages + lapack_flags))
    subdir_done()
  endif
  refusals += '  @0@: @1@'.format(','.join(words), refusal)
endforeach

error('\n'.join(['-Dlapack=@0@ gives no usable BLAS and LAPACK.'.format(asked)] + refusals + [
  'Set it to one of auto, @0@,'.format(', '.join(vendors.keys())),
  'or to a list of pkg-config packages or libraries, such as -Dlapack=-L/opt/lib,lapack,blas.',
]))
