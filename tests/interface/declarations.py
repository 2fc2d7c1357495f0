#!/usr/bin/env python3
"""Compares the headers with public.txt. With --update it records additions, but never a removal or a change."""
import sys
from pathlib import Path

import headers
from summary import finish

RECORD = Path(__file__).with_name("public.txt")

# Edits of a header that the comparison must notice, and whether each breaks callers.
EDITS = [
    ("status.h", "KRYPHI_API const char *kryphi_version(void);", "", True),
    ("status.h", "KRYPHI_OVERFLOW = 6", "KRYPHI_OVERFLOW = 60", True),
    ("solver.h", "double rtol, double atol", "double atol, double rtol", True),
    ("operator.h", "typedef int (*kryphi_matvec_fn)", "typedef void (*kryphi_matvec_fn)", True),
    ("stats.h", "size_t matvecs;", "size_t matvecs, more;", True),
    ("stats.h", "} kryphi_stats;", "size_t more; } kryphi_stats;", False),
    ("status.h", "} kryphi_status;", ", KRYPHI_MORE = 99 } kryphi_status;", False),
    ("phi.h", "KRYPHI_API", "KRYPHI_API void kryphi_more(void); KRYPHI_API", False),
]


def compare(recorded: list[str], present: list[str]) -> tuple[list[str], list[str]]:
    broken = [f"removed or changed: {line}" for line in recorded if line not in present]
    added = [f"added: {line}" for line in present if line not in recorded]
    return broken, added


def check_edit(name: str, old: str, new: str, breaks: bool) -> list[str]:
    texts = headers.read()
    edited = {**texts, name: texts[name].replace(old, new, 1)}
    broken, added = compare(headers.interface(texts), headers.interface(edited))
    noticed = broken if breaks else added and not broken
    return [] if noticed else [f"misjudged in {name}: {old!r} to {new!r}"]


def main() -> None:
    present = headers.interface(headers.read())
    broken, added = compare(RECORD.read_text().splitlines(), present)
    if sys.argv[1:] == ["--update"] and not broken:
        RECORD.write_text("".join(f"{line}\n" for line in present))
        return
    if added and not broken:
        added.append("These are compatible. Record them with: tests/interface/declarations.py --update")
    finish([broken, added] + [check_edit(*edit) for edit in EDITS])


if __name__ == "__main__":
    main()
