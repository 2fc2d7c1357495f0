private_includes = include_directories('.')
library_deps = [math_dep, openmp_dep, dependency('openblas'), dependency('lapacke')]
library_deps += [dependency('arpack', include_type: 'system'), dependency('threads')]

library_sources = files(
  'core/arena.c',
  'core/status.c',
  'krylov/arnoldi.c',
  'krylov/basis.c',
  'krylov/chebyshev.c',
  'krylov/estimate.c',
  'krylov/handover.c',
  'krylov/krylov.c',
  'krylov/lanczos.c',
  'krylov/problem.c',
  'krylov/region.c',
  'krylov/series.c',
  'krylov/stage.c',
  'krylov/system.c',
  'operator/call.c',
  'operator/operator.c',
  'operator/inverse.c',
  'operator/linearity.c',
  'operator/parallel.c',
  'projected/eigenvalues.c',
  'projected/hessenberg.c',
  'projected/projected.c',
  'projected/shifts.c',
  'projected/squaring.c',
  'resolvent/contour.c',
  'resolvent/resolvent.c',
  'resolvent/rule.c',
  'resolvent/sector.c',
  'resolvent/shift_invert.c',
  'resolvent/span.c',
  'solver/action.c',
  'solver/backend.c',
  'solver/inputs.c',
  'solver/request.c',
  'solver/solver.c',
  'solver/spectrum.c',
  'solver/verify.c',
  'spectrum/arpack.c',
  'spectrum/survey.c',
)

# C11 mode forbids fused multiply-adds, and makes every complex product test for NaN, unless told otherwise.
library_args = ['-D_DEFAULT_SOURCE', '-DKRYPHI_VERSION="@0@"'.format(meson.project_version())]
library_args += cc.get_supported_arguments('-ffp-contract=fast', '-fcx-fortran-rules', '-fno-math-errno')

library_parts = []
subdir('integrator')
subdir('quadrature')
subdir('vector')

libkryphi = both_libraries('kryphi', library_sources,
  c_args: library_args,
  dependencies: library_deps,
  gnu_symbol_visibility: 'hidden',
  include_directories: [public_includes, private_includes],
  install: true,
  link_whole: library_parts,
  version: meson.project_version(),
)

kryphi_dep = declare_dependency(link_with: libkryphi, include_directories: public_includes, dependencies: math_dep)
meson.override_dependency('kryphi', kryphi_dep)

pkgconfig = import('pkgconfig')
pkgconfig.generate(libkryphi, description: 'Matrix-free phi-functions for exponential integrators')

if mpi_dep.found()
  subdir('mpi')
endif
if has_petsc
  subdir('petsc')
endif
if has_fortran
  subdir('fortran')
endif
