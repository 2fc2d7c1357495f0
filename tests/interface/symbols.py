#!/usr/bin/env python3
"""symbols.py HEADER LIBRARY...: each library exports just its public functions, and libkryphi is silent."""
import re
import subprocess
import sys

import headers
from summary import finish

ADAPTERS = ("mpi.h", "petsc.h")

# The linker exports these of its own when a library that is linked does, as PETSc may.
SECTION_BOUNDS = {"__bss_start", "_edata", "_end"}

# What prints, exits or aborts, also in its fortified and unlocked forms. snprintf only writes to memory.
FORBIDDEN = re.compile(
    r"_*(v?[fd]?w?printf|f?putw?(s|c|char)|overflow|f?write|writev|perror|psignal|stdout|stderr|v?syslog"
    r"|v?(err|warn)x?|error(_at_line)?|(quick_)?exit|Exit|abort|assert\w*|raise|(pthread_)?kill|pthread_exit"
    r"|gfortran_(st_write|\w*stop)\w*|xerbla_)(_chk|_unlocked)?"
)


def symbols(library: str, which: str) -> set[str]:
    listing = subprocess.check_output(["nm", "--dynamic", "--portability", which, library], text=True)
    return {line.split()[0].split("@")[0] for line in listing.splitlines()}


def declared(header: str) -> set[str]:
    texts = {name: text for name, text in headers.read().items()
             if (name if name in ADAPTERS else "kryphi.h") == header}
    return set(re.findall(r": function .*?\b(kryphi_\w+)\(", "\n".join(headers.interface(texts))))


def check_exports(header: str, library: str) -> list[str]:
    exported, public = symbols(library, "--defined-only") - SECTION_BOUNDS, declared(header)
    return ([f"{library} exports {name}, which is not public" for name in sorted(exported - public)]
            + [f"{library} lacks {name}" for name in sorted(public - exported)])


def check_imports(library: str) -> list[str]:
    return [f"{library} imports {name}" for name in sorted(symbols(library, "--undefined-only"))
            if FORBIDDEN.fullmatch(name)]


if __name__ == "__main__":
    libraries = dict(zip(sys.argv[1::2], sys.argv[2::2]))
    finish([check_exports(*pair) for pair in libraries.items()] + [check_imports(libraries["kryphi.h"])])
