"""Makes each call in the file `calls`, and prints those that fail."""

from __future__ import annotations

import pathlib
import runpy
import sys
from typing import Any

import cffi

builder = cffi.FFI()
builder.cdef(pathlib.Path("signatures.h").read_text())
# This form looks a type up without parsing every typedef again.
builder.set_source("compiled", None)
ffi = runpy.run_path(builder.compile())["ffi"]
lib = ffi.dlopen(sys.argv[1])


def call(number: int, is_back: bool, in_field: bool, types: list[str]) -> None:
    last = len(types) - 1

    def expected(position: int) -> Any:
        place = ffi.new(f"{types[position]} *")
        lib.fill(position, place)
        return place[0]

    def check(position: int, value: Any) -> None:
        lib.check(position, ffi.new(f"{types[position]} *", value))

    def callback(*values: Any) -> Any:
        for position, value in enumerate(values):
            check(position, value)
        return expected(last)

    forth = getattr(lib, f"forth{number}")
    if is_back:
        pointer = ffi.callback(ffi.typeof(forth), callback)
        getattr(lib, f"back{number}")([pointer] if in_field else pointer)
    else:
        check(last, forth(*map(expected, range(last))))


for line in pathlib.Path("calls").read_text().splitlines():
    index, rounds, place, *types = line.split(",")
    for turn in range(int(rounds)):
        lib.start(int(index) // 2, turn)
        call(int(index) // 2, int(index) % 2 == 1, place == "field", types)
        if not lib.all_arrived():
            print(index)
