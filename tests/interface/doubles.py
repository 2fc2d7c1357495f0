#!/usr/bin/env python3
"""doubles.py: no C source of the libraries uses long double, which is no wider than a double on some platforms, and is
done in software on others."""
import re
import sys
from pathlib import Path

from summary import finish

ROOT = Path(__file__).resolve().parents[2]

COMMENTS_AND_STRINGS = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\])*"', re.DOTALL)

FUNCTIONS = ("a?(?:sin|cos|tan)h?|atan2|exp(?:2|m1)?|log(?:2|10|1p|b)?|ilogb|pow|sqrt|cbrt|hypot|[tl]gamma|erfc?|f?abs"
             "|fma|fmax|fmin|fmod|fdim|frexp|ldexp|scalbn|modf|ceil|floor|trunc|l*round|l*rint|nearbyint|copysign"
             "|nextafter|remainder|real|imag|arg|conj|proj")

WIDER = re.compile(r"\blong\s+double\b|\bdouble\s+long\b|\b_+[Ff]loat(?:64x|80|128)\b|\bLDBL_\w+|\bCMPLXL\b|\bstrtold\b"
                   rf"|\bc?(?:{FUNCTIONS})l\s*\(|(?:\.\d+|\d\.|\d[eEpP][+-]?\d+)[lL]\b")


def uses(text: str) -> list[str]:
    return WIDER.findall(COMMENTS_AND_STRINGS.sub("", text))


def check_pattern() -> list[str]:
    wider = ["long double x", "cexpl(z)", "fmaxl (a, b)", "1.0L / x", "1e-140L", "0x1p600L", "2.L", "LDBL_MAX"]
    plain = ["double x; /* long double */", "cexp(z)", "creal(z)", "ceil(x)", "1L << k", "node.l"]
    return [f"misjudged: {text}" for text in wider + plain if bool(uses(text)) != (text in wider)]


def check_sources() -> list[str]:
    sources = sorted(path for folder in ("include", "lib") for path in (ROOT / folder).rglob("*.[ch]"))
    if not sources:
        sys.exit(f"no sources under {ROOT}")
    return [f"{path.relative_to(ROOT)} uses {found}" for path in sources for found in uses(path.read_text())]


if __name__ == "__main__":
    finish([check_pattern(), check_sources()])
