public_includes = include_directories('.')
install_subdir('kryphi', install_dir: get_option('includedir'))
