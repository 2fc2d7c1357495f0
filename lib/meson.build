private_includes = include_directories('.')
library_deps = [math_dep, openmp_dep]
library_deps += [dependency('lapacke'), dependency('openblas'), dependency('threads')]

library_sources = files(
  'basis/arnoldi.c',
  'basis/basis.c',
  'basis/lanczos.c',
  'basis/process.c',
  'chebyshev/expansion.c',
  'chebyshev/extent.c',
  'chebyshev/faber.c',
  'chebyshev/handover.c',
  'chebyshev/recurrence.c',
  'chebyshev/region.c',
  'chebyshev/substeps.c',
  'core/arena.c',
  'core/environment.c',
  'core/status.c',
  'core/twofold.c',
  'core/wide.c',
  'krylov/cycle.c',
  'krylov/estimate.c',
  'krylov/krylov.c',
  'krylov/schedule.c',
  'operator/call.c',
  'operator/inverse.c',
  'operator/linearity.c',
  'operator/operator.c',
  'operator/parallel.c',
  'operator/rows.c',
  'operator/sparse.c',
  'policy/choices.c',
  'policy/cost.c',
  'problem/augmented.c',
  'problem/problem.c',
  'problem/result.c',
  'projected/eigenvalues.c',
  'projected/ellipse.c',
  'projected/hessenberg.c',
  'projected/projected.c',
  'projected/residues.c',
  'projected/ritz.c',
  'projected/rotations.c',
  'projected/schur.c',
  'projected/series.c',
  'projected/shifts.c',
  'projected/squaring.c',
  'projected/tail.c',
  'projected/transform.c',
  'resolvent/contour.c',
  'resolvent/resolvent.c',
  'resolvent/rule.c',
  'resolvent/sector.c',
  'resolvent/shift_invert.c',
  'resolvent/window.c',
  'solver/action.c',
  'solver/agreement.c',
  'solver/backend.c',
  'solver/balance.c',
  'solver/choice.c',
  'solver/confirm.c',
  'solver/inputs.c',
  'solver/mapping.c',
  'solver/pose.c',
  'solver/request.c',
  'solver/safeguard.c',
  'solver/solver.c',
  'solver/spectrum.c',
  'solver/traits.c',
)

# C11 mode forbids fused multiply-adds, and makes every complex product test for NaN, unless told otherwise.
library_args = ['-D_DEFAULT_SOURCE', '-DKRYPHI_VERSION="@0@"'.format(meson.project_version())]
library_args += cc.get_supported_arguments('-ffp-contract=fast', '-fcx-fortran-rules', '-fno-math-errno')

library_parts = []
subdir('integrator')
subdir('quadrature')
subdir('spectrum')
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

link_static = meson.is_subproject() and get_option('default_library') == 'static'
kryphi_dep = declare_dependency(
  dependencies: math_dep,
  include_directories: public_includes,
  link_with: link_static ? libkryphi.get_static_lib() : libkryphi,
)
meson.override_dependency('kryphi', kryphi_dep)

# A static link needs libquadmath after libgfortran, and the .pc files of ARPACK and LAPACK leave it out. Their flags
# come after ours, so -u draws in the part of libgfortran that needs it early.
fortran_runtime = []
if cc.find_library('gfortran', required: false).found()
  fortran_runtime += ['-Wl,-u,_gfortran_st_write', '-lgfortran']
  fortran_runtime += cc.find_library('quadmath', required: false).found() ? ['-lquadmath'] : []
endif

pkgconfig = import('pkgconfig')
pkgconfig.generate(libkryphi,
  description: 'Matrix-free phi-functions for exponential integrators',
  libraries_private: fortran_runtime,
)
subdir('cmake')

if mpi_dep.found()
  subdir('mpi')
endif
if has_petsc
  subdir('petsc')
endif
if has_fortran
  subdir('fortran')
endif
