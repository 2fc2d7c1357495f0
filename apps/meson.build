apps_includes = include_directories('.')
posix_args = ['-D_POSIX_C_SOURCE=200809L']

# Installed programs look for the libraries from their own folder, so that the prefix can move.
program_rpath = get_option('prefix') / get_option('libdir')
if not get_option('bindir').startswith('/')
  program_rpath = origin
  foreach folder : get_option('bindir').split('/')
    program_rpath = program_rpath / '..'
  endforeach
  program_rpath = program_rpath / get_option('libdir')
endif

subdir('cli')
subdir('study')
subdir('kryphi')
subdir('heat')
subdir('nonlocal')
subdir('examples')
subdir('bench')
