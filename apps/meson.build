apps_includes = include_directories('.')
posix_args = ['-D_POSIX_C_SOURCE=200809L']

subdir('common')
subdir('kryphi')
subdir('heat')
subdir('nonlocal')
subdir('examples')
subdir('bench')
