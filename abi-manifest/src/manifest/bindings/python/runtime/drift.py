"""Compares the manifest of a library with the one that a module was generated from."""

from __future__ import annotations

import collections
import os
import re
import struct
import typing

# Each module holds what follows.


class AbiMismatch(Exception):
    """The library, or this Python, does not fit these bindings."""


# The statements of a manifest: by export or type, and then by member. "" is the owner's own.
_Statements = dict[str, dict[str, str]]

_NEWEST_FORMAT = 2
_NAME = r"[^\s()<>\[\]#,:;&*?]+"


def _manifest_section(image: bytes) -> bytes:
    """The manifests of an ELF file. Other formats are searched whole."""
    if not image.startswith(b"\x7fELF"):
        return image
    order = "<" if image[4:6].endswith(b"\1") else ">"
    wide = image[4:5] == b"\2"
    table, size, count, names = struct.unpack_from(
        order + ("40xQ10xHHH" if wide else "32xI10xHHH"), image
    )
    entry = order + ("I20xQQ" if wide else "I12xII")
    sections = [struct.unpack_from(entry, image, table + n * size) for n in range(count)]
    return b"\n".join(
        image[start : start + length]
        for name, start, length in sections
        if image.startswith(b".abi_manifest\0", sections[names][1] + name)
    )


def _parse(manifest: str) -> _Statements:
    owners: _Statements = collections.defaultdict(dict)
    owner = variant = hints = ""
    for line in map(str.strip, manifest.split("\n")):
        if line.startswith(("//// c_name ", "//// c_prefix ")):
            hints += line[4:]
        word, _, rest = line.partition(" ")
        member = ""
        if line.startswith("///") or word in ("", "abi-manifest", "hash", "end"):
            continue
        if word == "variant":
            member = variant = "::" + rest.partition(" ")[0]
        elif word == "field":
            member = f"{variant}.{rest.partition(' ')[0]}"
        elif word in ("abi", "version", "target"):
            owner = "the " + word
        elif word in ("fn", "const", "static"):
            owner = f"{word} {re.split('[(:]', rest)[0].split()[-1]}"
        elif word == "type":
            owner = "type " + rest.rpartition(" as ")[2]
        else:
            owner, variant = re.split(r" size \d", rest)[0], ""
        owners[owner][member] = line + (f" with{hints}" if hints else "")
        hints = ""
    return dict(owners)


def _essence(statement: str) -> str:
    """Without parameter names, sizes that may grow, the spelling of `c_char`, and `#2`."""
    head, equals, value = statement.partition(" = ")
    if head.startswith("fn "):
        head = re.sub(_NAME + ": ", "", head)
    elif head.startswith("struct "):
        head = re.sub(r"size \d+ align \d+( packed \d+)?(?= extensible| vtable)", r"\1", head)
    return re.sub(r"#\d+|c_char\((.8)\)", r"\1", head) + equals + value


def _trades_parameters(old: str, new: str) -> bool:
    """Whether `(width, height)` has become `(height, width)`."""
    names = (re.findall(f"({_NAME}): ", statement) for statement in (old, new))
    changed = [(before, after) for before, after in zip(*names) if before != after]
    return any(after == before != "_" for _, after in changed for before, _ in changed)


def _mentions(statement: str) -> list[str]:
    """Each word, with the arguments and the number that it has if it names a type."""
    statement = re.sub(_NAME + r"(: | at )|c_char\(", "", statement.partition(" = ")[0])
    statement = statement.replace("->", "→")
    found = []
    for word in re.finditer(_NAME, statement):
        end, depth = word.end(), 0
        while end < len(statement) and (depth or statement[end] == "<"):
            depth += {"<": 1, ">": -1}.get(statement[end], 0)
            end += 1
        found.append(statement[word.start() : end] + re.split(r"[^#\d]", statement[end:])[0])
    return [mention.replace("→", "->") for mention in found]


def _may_gain(old: dict[str, str], statement: str, position: int) -> bool:
    """Whether a type may have a new member at this position."""
    owner, member = (text.partition(" with ")[0] for text in (old[""], statement))
    if member.startswith("variant "):
        taken = (text.partition(" with ")[0].partition(" = ")[2] for text in old.values())
        is_unused = member.partition(" = ")[2] not in taken
        return owner.startswith("transparent ") or (owner.endswith(" open") and is_unused)
    is_marked = re.search(r" (since \d+|optional)$", member) is not None
    return is_marked and position >= len(old)


def _changes(owner: str, old: dict[str, str], new: dict[str, str]) -> typing.Iterator[str]:
    for member, statement in old.items():
        other = new.get(member)
        if other is None:
            yield f"{owner}{member}: `{statement}` is gone"
        elif statement != other and (
            _essence(statement) != _essence(other) or _trades_parameters(statement, other)
        ):
            yield f"{owner}{member}: `{statement}` became `{other}`"
    for position, (member, statement) in enumerate(new.items()):
        if member not in old and not _may_gain(old, statement, position):
            yield f"{owner}{member}: `{statement}` is new"


def _breaks(old: _Statements, new: _Statements) -> list[str]:
    """What `abi diff` calls breaking."""
    found: list[str] = []
    paired: dict[str, set[str]] = collections.defaultdict(set)
    # Exports come first, and pair the types that they mention: `Name#2` may now be `Name#3`.
    for start in old:
        is_unlisted = start not in new and start.removeprefix("type ") in new
        queue = [] if start in paired or is_unlisted else [(start, start)]
        for owner, partner in queue:
            if partner in paired[owner]:
                continue
            paired[owner].add(partner)
            if partner not in new:
                found.append(f"{owner}: `{old[owner]['']}` is gone")
                continue
            found += _changes(owner, old[owner], new[partner])
            for member, statement in old[owner].items():
                other = new[partner].get(member, "")
                if _essence(statement) == _essence(other):
                    pairs = zip(_mentions(statement), _mentions(other))
                    queue += [pair for pair in pairs if pair[0] in old]
    return found


def _check_library(path: str, manifest: str) -> None:
    """Reads the file, and runs none of it."""
    expected = _parse(manifest)
    abi = expected["the abi"][""]
    with open(path, "rb") as file:
        try:
            section = _manifest_section(file.read())
        except (struct.error, IndexError, OverflowError):
            raise AbiMismatch(f"{path} is damaged or truncated") from None
    verdicts, others = [], []
    for match in re.finditer(rb"abi-manifest (\d+)\r?\n.*?\nend\b", section, re.DOTALL):
        found = _parse(match[0].decode(errors="replace"))
        others.append(found.get("the abi", {}).get("", "a damaged one"))
        if others[-1] == abi and int(match[1]) > _NEWEST_FORMAT:
            verdicts.append(["its manifest has a newer format; generate the bindings again"])
        elif others[-1] == abi:
            verdicts.append(_breaks(expected, found))
    if not verdicts:
        has = ", ".join(others) or "none"
        raise AbiMismatch(f"{path} has no manifest of the {abi}; it has {has}")
    if breaks := min(verdicts, key=len):
        shown = breaks if len(breaks) <= 20 else [*breaks[:20], f"and {len(breaks) - 20} more"]
        name = os.path.basename(path)
        raise AbiMismatch("\n  ".join([f"{name} does not fit the bindings of the {abi}:", *shown]))
