library_sources += files(
  'hyperbola.c',
  'mapping.c',
  'phi.c',
  'sector.c',
)
