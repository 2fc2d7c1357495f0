library_sources += files(
  'actions.c',
  'adaptive.c',
  'control.c',
  'dense.c',
  'driver.c',
  'evaluate.c',
  'integrator.c',
  'jacobian.c',
  'methods.c',
  'multistep.c',
  'settings.c',
  'stages.c',
)
