"""Ends a test with a line in Check's form, which tests/run adds up."""
import sys


def finish(checks: list[list[str]]) -> None:
    """Each check is a list of complaints, and passes if that is empty."""
    failed = [complaints for complaints in checks if complaints]
    for complaints in failed:
        print(*complaints, sep="\n")
    print(f"{100 * (len(checks) - len(failed)) // len(checks)}%: Checks: {len(checks)}, "
          f"Failures: {len(failed)}, Errors: 0")
    sys.exit(1 if failed else 0)
