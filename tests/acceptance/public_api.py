#!/usr/bin/env python3
"""Lists the changes to public items that could break a program: public_api.py OLD NEW.

Each folder holds rustdoc's JSON of the crates, from one toolchain. The rules are the main ones of
the Cargo book's chapter on SemVer. A changed signature always counts, even if it only takes more.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]

# The compiler gives these to a type by its fields, and programs can rely on them.
AUTO_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}
# It comes with a derived `PartialEq`, and no stable program can name it.
DERIVED_MARKER = "StructuralPartialEq"


def kind_of(item: Item) -> tuple[str, Any]:
    [(kind, details)] = item["inner"].items()
    return kind, details


def last_name(path: Item) -> str:
    return str(path["path"].rpartition("::")[2])


class Crate:
    def __init__(self, file: Path) -> None:
        described = json.loads(file.read_text(encoding="utf-8"))
        self.index: dict[str, Item] = described["index"]
        self.root = self.index[str(described["root"])]

    def items(self, ids: list[int | None]) -> list[Item]:
        """Those of the items that are public and of this crate."""
        return [self.index[str(id_)] for id_ in ids if str(id_) in self.index]

    def exports(self, module: Item, prefix: str) -> Iterator[tuple[str, str, Item | None]]:
        """Each public path, its namespace and its item, which is `None` if another crate has it."""
        for item in self.items(module["inner"]["module"]["items"]):
            kind, details = kind_of(item)
            name, targets = item["name"], [item]
            if kind == "use":
                name, targets = details["name"], self.items([details["id"]])
                if details["is_glob"] and targets:
                    yield from self.exports(targets[0], prefix)
                    continue
            path = f"{prefix}::{name}"
            if not targets:
                yield path, "type", None
            for target in targets:
                kind = kind_of(target)[0]
                is_value = kind in ("function", "constant", "static", "macro")
                yield path, "value" if is_value else "type", self.behind_alias(target)
                if kind == "module":
                    yield from self.exports(target, path)

    def behind_alias(self, item: Item) -> Item:
        """The type that an alias without parameters names, so that a renamed type stays."""
        kind, details = kind_of(item)
        if kind != "type_alias" or "resolved_path" not in details["type"]:
            return item
        targets = self.items([details["type"]["resolved_path"]["id"]])
        return targets[0] if targets and not details["generics"]["params"] else item

    def parts(self, item: Item) -> list[Item]:
        """The variants of an enum, or the public fields of a struct or a variant."""
        kind, details = kind_of(item)
        if kind == "enum":
            return self.items(details["variants"])
        if kind not in ("struct", "variant") or isinstance(details["kind"], str):
            return []
        [fields] = details["kind"].values()
        return self.items(fields["fields"] if isinstance(fields, dict) else fields)

    def is_exhaustive(self, item: Item) -> bool:
        """Whether a program can list all its parts, in a pattern or to make one."""
        kind, details = kind_of(item)
        if kind not in ("enum", "struct", "variant") or "non_exhaustive" in str(item["attrs"]):
            return False
        if kind == "enum" or isinstance(details["kind"], str):
            return True
        [fields] = details["kind"].values()
        return not fields["has_stripped_fields"] if isinstance(fields, dict) else None not in fields

    def implementations(self, item: Item) -> list[Item]:
        kind, details = kind_of(item)
        impls = self.items(details["impls"]) if kind in ("struct", "enum") else []
        return [impl["inner"]["impl"] for impl in impls]

    def members(self, item: Item) -> dict[str, Item]:
        """All that can be named through the item."""
        kind, details = kind_of(item)
        members = {f"{part['name']} (part)": part for part in self.parts(item)}
        lists = [impl["items"] for impl in self.implementations(item) if impl["trait"] is None]
        for ids in [details["items"]] if kind == "trait" else lists:
            members.update((member["name"], member) for member in self.items(ids))
        return members

    def traits(self, item: Item) -> Iterator[Item]:
        for impl in self.implementations(item):
            if impl["trait"] and not impl["is_negative"] and not impl["blanket_impl"]:
                name = last_name(impl["trait"])
                if name in AUTO_TRAITS if impl["is_synthetic"] else name != DERIVED_MARKER:
                    yield impl["trait"]


class Comparison:
    def __init__(self, old: Crate, new: Crate, renamed: dict[str, str]) -> None:
        self.old, self.new, self.renamed = old, new, renamed

    def plain(self, value: Any, own_name: str) -> Any:
        """A piece of a signature, without what differs between two spellings of it."""
        if isinstance(value, list):
            return [self.plain(element, own_name) for element in value]
        if not isinstance(value, dict):
            return value
        if value == {"generic": "Self"}:
            return {"resolved_path": [self.renamed.get(own_name, own_name), None]}
        if "path" in value and "id" in value:
            name = last_name(value)
            return [self.renamed.get(name, name), self.plain(value["args"], own_name)]
        if "is_c_variadic" in value:
            types = [type_ for _, type_ in value["inputs"]]
            return self.plain([types, value["output"]], own_name)
        if str(value.get("name")).startswith("impl "):
            return "impl Trait"  # Its bounds stand again where the parameter does.
        return {key: self.plain(inner, own_name) for key, inner in value.items()}

    def signature(self, item: Item, own_name: str) -> Any:
        kind, details = kind_of(item)
        if kind == "function":
            details = [details["sig"], details["generics"], details["header"]["is_unsafe"]]
        elif kind in ("constant", "assoc_const", "static", "type_alias"):
            details = details["type"]
        elif kind == "trait":
            details = [details["generics"], details["bounds"]]
        elif kind in ("struct", "enum"):
            details = details["generics"]
        elif kind != "struct_field":
            details = None
        return kind, self.plain(details, own_name)

    def breaks(self, path: str, old: Item, new: Item, own_name: str) -> Iterator[str]:
        if self.signature(old, own_name) != self.signature(new, own_name):
            yield f"{path} has another signature"
            return
        if self.old.is_exhaustive(old):
            added = {part["name"] for part in self.new.parts(new)}
            added -= {part["name"] for part in self.old.parts(old)}
            if added or not self.new.is_exhaustive(new):
                yield f"{path} was exhaustive, and has gained {', '.join(added) or 'hidden parts'}"
        traits = [self.plain(trait, own_name) for trait in self.new.traits(new)]
        for trait in self.old.traits(old):
            if self.plain(trait, own_name) not in traits:
                yield f"{path} no longer implements {last_name(trait)}"
        before, after = self.old.members(old), self.new.members(new)
        for name, member in before.items():
            if name in after:
                yield from self.breaks(f"{path}::{name}", member, after[name], own_name)
            else:
                yield f"{path}::{name} is gone"
        if kind_of(new)[0] == "trait":
            for name, member in after.items():
                if is_required(member) and not (name in before and is_required(before[name])):
                    yield f"{path}::{name} must now be implemented"


def is_required(member: Item) -> bool:
    kind, details = kind_of(member)
    default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]
    return not details[default]


def breaks(old_folder: Path, new_folder: Path) -> Iterator[str]:
    pairs = []
    for file in sorted(old_folder.glob("*.json")):
        old, new = Crate(file), Crate(new_folder / file.name)
        today = {(path, space): item for path, space, item in new.exports(new.root, file.stem)}
        for path, space, item in old.exports(old.root, file.stem):
            if (path, space) not in today:
                yield f"{path} is gone"
            elif item is not None and (successor := today[path, space]) is not None:
                pairs.append((old, new, path, item, successor))
    if not pairs:
        yield f"{old_folder} describes no public item"
    renamed = {successor["name"]: item["name"] for *_, item, successor in pairs}
    for old, new, path, item, successor in pairs:
        yield from Comparison(old, new, renamed).breaks(path, item, successor, item["name"])


if __name__ == "__main__":
    sys.exit("\n".join(breaks(Path(sys.argv[1]), Path(sys.argv[2]))) or None)
