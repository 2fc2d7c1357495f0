integrator_model = static_library('integrator_model', 'model.c', dependencies: check_dep,
  include_directories: test_includes,
)

foreach name : ['driver', 'integrator', 'methods', 'multistep']
  program = executable('integrator_' + name, name + '.c', dependencies: test_dep, link_with: integrator_model)
  test('integrator/' + name, program, timeout: 600)
endforeach
