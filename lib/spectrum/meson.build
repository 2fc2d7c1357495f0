library_deps += dependency('arpack', include_type: 'system')
library_sources += files('arpack.c', 'survey.c')
