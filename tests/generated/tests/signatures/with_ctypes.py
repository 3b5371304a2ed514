"""Makes each call in the file `calls`, and prints those that fail."""

from __future__ import annotations

import ctypes
import pathlib
import sys
from typing import Any

import signatures

lib = signatures.load(sys.argv[1])


def expected(position: int, kind: Any) -> Any:
    place = (kind.ctype * 1)()
    lib.fill(position, ctypes.addressof(place))
    return kind.lift(place[0])


def call(number: int, is_back: bool) -> None:
    forth = getattr(lib, f"forth{number}")
    result, parameters = forth._signature_
    last = len(parameters)

    def check(position: int, value: Any) -> None:
        lowered = [*parameters, result][position].lower(value)
        lib.check(position, ctypes.addressof(lowered))

    def callback(*values: Any) -> Any:
        for position, value in enumerate(values):
            check(position, value)
        return expected(last, result)

    if is_back:
        holder = getattr(signatures, f"Holder{number}", None)
        getattr(lib, f"back{number}")(holder(callback) if holder else callback)
    else:
        check(last, forth(*map(expected, range(last), parameters)))


for line in pathlib.Path("calls").read_text().splitlines():
    index, rounds = map(int, line.split(",")[:2])
    for turn in range(rounds):
        lib.start(index // 2, turn)
        call(index // 2, index % 2 == 1)
        if not lib.all_arrived():
            print(index)
