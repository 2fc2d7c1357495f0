"""Reads the public headers as a list with one line for each thing that callers depend on."""
import re
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "include" / "kryphi"


def read() -> dict[str, str]:
    return {path.name: path.read_text() for path in sorted(FOLDER.glob("*.h"))}


def fields(body: str) -> Iterator[str]:
    """Splits "double *a, b[2];" into "double *a" and "double b[2]"."""
    for member in filter(str.strip, body.split(";")):
        first, *others = (part.strip() for part in member.split(","))
        base = re.sub(r"[ *]*\w+(\[\w+\])*$", "", first)
        yield first
        yield from (f"{base} {other}" for other in others)


def describe(declaration: str) -> Iterator[str]:
    block = re.fullmatch(r"typedef (enum|struct) \{(.*)\} (\w+)", declaration)
    if block and block[1] == "enum":
        for item in filter(str.strip, block[2].split(",")):
            if "=" not in item:
                raise ValueError(f"{item.strip()} needs an explicit value")
            yield f"enum {block[3]}: {item.strip()}"
    elif block:
        yield from (f"struct {block[3]}, field {i}: {field}" for i, field in enumerate(fields(block[2])))
    elif declaration.startswith("KRYPHI_API "):
        yield declaration.replace("KRYPHI_API", "function", 1)
    elif declaration.startswith("typedef "):
        yield declaration
    else:
        raise ValueError(f"neither a typedef nor a KRYPHI_API function: {declaration}")


def interface(headers: dict[str, str]) -> list[str]:
    lines = []
    for name, text in headers.items():
        text = re.sub(r"/\*.*?\*/|//[^\n]*|#ifdef __cplusplus.*?#endif", " ", text, flags=re.S)
        text = text.replace("\\\n", " ")
        constants = re.findall(r"^#define (?!KRYPHI_API\b|KRYPHI_VERSION_)(\w+) +(\S.*?) *$", text, flags=re.M)
        lines += [f"{name}: define {constant} {value}" for constant, value in constants]
        text = " ".join(re.sub(r"^#.*", "", text, flags=re.M).split())
        for declaration in re.findall(r"((?:[^;{]|\{[^}]*\})+);", text):
            lines += [f"{name}: {line}" for line in describe(declaration.strip())]
    return lines
