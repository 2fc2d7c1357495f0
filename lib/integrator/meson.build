library_sources += files(
  'driver.c',
  'evaluate.c',
  'integrator.c',
  'methods.c',
  'multistep.c',
  'runge_kutta.c',
)
