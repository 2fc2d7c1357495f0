arpack_dep = dependency('arpack', required: false, include_type: 'system')
if not arpack_dep.found()
  arpack_dep = cc.find_library('arpack')
endif

# dnaupd refuses this call either way. With 32-bit integers it sees n = 1 and blames nev with -2, and with 64-bit ones
# it sees a negative n and blames that with -1.
arpack_probe = '''#include <stddef.h>
void dnaupd_(int *, const char *, int *, const char *, int *, double *, double *, int *, double *, int *, int *, int *,
             double *, double *, int *, int *, size_t, size_t);
int main(void)
{
    int ido[2] = {0}, n[2] = {1, -1}, none[2] = {0}, iparam[22] = {0}, ipntr[28] = {0}, info[2] = {0};
    double x[8] = {0};
    dnaupd_(ido, "I", n, "LM", none, x, x, none, x, n, iparam, ipntr, x, x, none, info, 1, 2);
    return info[0] == -1 ? 64 : 0;
}'''
if meson.can_run_host_binaries()
  arpack_run = cc.run(arpack_probe, dependencies: arpack_dep, name: 'ARPACK with 32-bit integers')
  arpack_is_64 = arpack_run.compiled() and arpack_run.returncode() == 64
else
  arpack_is_64 = (cc.has_header('arpackdef.h', dependencies: arpack_dep) and
    cc.get_define('INTERFACE64', prefix: '#include <arpackdef.h>', dependencies: arpack_dep) == '1')
endif
if arpack_is_64
  error('This ARPACK has 64-bit integers (INTERFACE64), and Kryphi calls it with 32-bit ones. ' +
    'Put one that was built without that option first in PKG_CONFIG_PATH, or in LIBRARY_PATH.')
endif

library_deps += arpack_dep
library_sources += files('arnoldi.c', 'arpack.c', 'extreme.c', 'locking.c', 'orthonormal.c')
library_sources += files('pairs.c', 'subspace.c', 'survey.c')
