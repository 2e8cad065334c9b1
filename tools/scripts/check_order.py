#!/usr/bin/env python3
"""Lists each include and import that order.txt forbids, and exits with 1 if there is one."""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE_ENDINGS = {".cpp", ".hpp", ".inc", ".py", ".pyi"}
MOST_INTERNAL_HEADERS = 4


def read_orders(text: str) -> dict[str, list[str]]:
    lines = re.sub(r"\n +", " ", re.sub(r"#.*", "", text)).splitlines()
    return {name: rooms.split() for name, rooms in (line.split(":") for line in lines if line)}


def includes(file: Path, folders: list[Path]) -> Iterator[tuple[int, Path]]:
    """The line and the header of each include that is found beside the file or in `folders`."""
    for number, line in enumerate(file.read_text().splitlines(), 1):
        if match := re.match(r'\s*#\s*include\s*["<](.+?)[">]', line):
            places = (folder / match[1] for folder in [file.parent, *folders])
            if header := next((place for place in places if place.is_file()), None):
                yield number, header.resolve()


def imports(file: Path, package: Path) -> Iterator[tuple[int, Path]]:
    """The line and the module of each import from `package`, wherever in the file it stands."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            names = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = [package.name] if node.level else []
            start += node.module.split(".") if node.module else []
            names = [[*start, alias.name] for alias in node.names]
        else:
            continue
        for name in names:
            if name[0] == package.name:
                module = next(package.glob(f"{name[1]}.py*"), None) if name[1:] else None
                yield node.lineno, module or package / "__init__.py"


class Part:
    """A library, a program or a binding, with its rooms in order."""

    def __init__(self, folder: Path, rooms: list[str]) -> None:
        self.rooms = rooms
        self.is_library = (folder / "include").is_dir()
        self.tops = [folder / "src", folder / "internal"] if self.is_library else [folder]
        files = (file for top in self.tops for file in top.rglob("*"))
        self.files = sorted(file for file in files if file.suffix in SOURCE_ENDINGS)

    def room_of(self, file: Path) -> str | None:
        for top in self.tops:
            if file.is_relative_to(top):
                first, *rest = file.relative_to(top).parts
                if rest:
                    return first
                return file.stem if file.stem in self.rooms and not self.is_library else "*"
        return None

    def uses(self, file: Path, elsewhere: list[Path]) -> Iterator[tuple[int, Path]]:
        if file.suffix.startswith(".py"):
            return imports(file, self.tops[0])
        return includes(file, self.tops + elsewhere)


def faults(root: Path, order_text: str) -> Iterator[str]:
    orders = read_orders(order_text)
    allowed = orders.pop("internal headers")
    if len(allowed) > MOST_INTERNAL_HEADERS:
        yield f"order.txt: at most {MOST_INTERNAL_HEADERS} internal headers may be listed"
    internals = sorted(root.glob("*/internal"))
    for folder in internals:
        if folder.parent.name not in orders:
            yield f"order.txt: the library {folder.parent.name} has no line"

    for name, rooms in orders.items():
        part = Part(root / name, rooms)
        for empty in sorted(set(rooms) - {part.room_of(file) for file in part.files}):
            yield f"order.txt: {name} has nothing in the room {empty}"
        for file in part.files:
            place, room = file.relative_to(root), part.room_of(file)
            if room not in rooms:
                yield f"{place}: its room is not in the line of order.txt for {name}"
                continue
            for line, used in part.uses(file, [root / "tools", *internals]):
                other = part.room_of(used)
                if other in rooms and rooms.index(other) > rooms.index(room):
                    yield f"{place}:{line}: {room} uses {other}, which comes after it"
                for folder in [] if part.is_library else internals:
                    if used.is_relative_to(folder) and str(used.relative_to(folder)) not in allowed:
                        yield f"{place}:{line}: {used.relative_to(root)} is not public"


if __name__ == "__main__":
    found = list(faults(ROOT, Path(__file__).with_name("order.txt").read_text()))
    sys.exit("\n".join(found) or None)
