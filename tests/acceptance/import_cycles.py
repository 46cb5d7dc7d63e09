"""Fail if modules of one crate import each other, directly or round a circle.

A name counts for the file that defines it, whoever exports it again. Files are compared with each
other, and so are whole folders. Comments and unit tests do not count.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Name = tuple[str, ...]


def expand(tree: str, prefix: Name = ()) -> Iterator[Name]:
    """The paths of a `use` tree such as `a::{b, c::{d, e}}`."""
    head, brace, rest = tree.partition("{")
    path = prefix + tuple(
        part.strip() for part in head.split(" as ")[0].split("::") if part.strip()
    )
    if not brace:
        yield path
        return
    depth, item = 0, ""
    for character in rest.rpartition("}")[0] + ",":
        depth += (character == "{") - (character == "}")
        if character == "," and depth == 0:
            yield from expand(item, path) if item.strip() else ()
            item = ""
        else:
            item += character


class Crate:
    def __init__(self, source: Path) -> None:
        self.code: dict[Name, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            if parts[-1] != "tests" and not (parts == ("main",) and (source / "lib.rs").exists()):
                code = re.sub(r"//.*", "", file.read_text()).split("#[cfg(test)]\nmod tests {")[0]
                self.code[parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts] = code

    def uses(self, module: Name, keyword: str) -> list[Name]:
        trees = re.findall(rf"^\s*{keyword} ([^;]*);", self.code[module], re.MULTILINE)
        return [path for tree in trees for path in expand(tree)]

    def exports(self, module: Name) -> list[Name]:
        return self.uses(module, r"pub(?:\([^)]*\))? use")

    def home(self, module: Name, path: Name) -> Name:
        """The module that defines what `path` names in `module`. Other crates count as `module`."""
        for place, part in enumerate(path):
            if part in ("crate", "super"):
                module = () if part == "crate" else module[:-1]
            elif (*module, part) in self.code:
                module = (*module, part)
            elif part != "self":
                again = [export for export in self.exports(module) if export[-1] == part]
                return (
                    self.home(module, again[0] + path[place + 1 :]) if place and again else module
                )
        return module

    def imports(self, module: Name) -> set[Name]:
        body = re.sub(r"\buse [^;]*;|pub\(in [^)]*\)", "", self.code[module])
        inline = [
            tuple(path.split("::")) for path in re.findall(r"\b(?:crate|super)(?:::\w+)+", body)
        ]
        return {self.home(module, path) for path in self.uses(module, "use") + inline} - {module}


def circles(crate: Crate) -> Iterator[list[Name]]:
    edges = [(module, other) for module in crate.code for other in crate.imports(module)]
    for depth in range(1, max(map(len, crate.code)) + 1):
        graph: dict[Name, set[Name]] = {}
        for module, other in edges:
            if module[:depth] != other[:depth]:
                graph.setdefault(module[:depth], set()).add(other[:depth])
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            yield error.args[1][::-1]


def main() -> None:
    found = [
        f"{source.parent.name}: "
        + " imports ".join("::".join(name) or "the root" for name in circle)
        for source in sorted(Path(__file__).parents[2].glob("alma-*/src"))
        for circle in circles(Crate(source))
    ]
    sys.exit("\n".join(found) or 0)


if __name__ == "__main__":
    main()
