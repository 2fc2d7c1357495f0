library_sources += files(
  'hyperbola.c',
  'laplace.c',
  'mapping.c',
  'multistep.c',
  'phi.c',
  'reflection.c',
  'scalar.c',
  'sector.c',
)
