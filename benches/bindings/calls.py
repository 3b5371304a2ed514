"""Times calls through the generated module of the library `sampler`, beside bare ctypes."""

from __future__ import annotations

import ctypes
import importlib
import statistics
import sys
import timeit
from ctypes import POINTER, c_char_p, c_int32, c_size_t, c_uint8, c_uint64, c_void_p
from typing import Any, NamedTuple


class Point(ctypes.Structure):
    _fields_ = (("x", c_int32), ("y", ctypes.c_double))


class Str(ctypes.Structure):
    _fields_ = (("ptr", c_char_p), ("len", c_size_t))


class String(ctypes.Structure):
    _fields_ = (
        ("ptr", POINTER(ctypes.c_char)),
        ("len", c_size_t),
        ("capacity", c_size_t),
        ("release", ctypes.CFUNCTYPE(None, POINTER(ctypes.c_char), c_size_t, c_size_t)),
    )


class Call(NamedTuple):
    label: str
    function: str
    # The result and the parameters, for bare ctypes.
    types: list[Any]
    statement: str
    # What does the same with bare ctypes, if that differs.
    bare_statement: str = ""


WITH_TEXT = "s = f(Str(b := text.encode(), len(b)))"
CALLS = [
    Call("no arguments", "live", [c_size_t], "f()"),
    Call("three integers", "add", [c_uint64, c_uint8, c_int32, c_uint64], "f(1, 2, 3)"),
    Call("a struct, both ways", "flip", [Point, Point], "f(point)"),
    Call("an address", "same", [c_void_p, c_void_p], "f(64)"),
    Call("a handle", "counter_next", [c_uint64, POINTER(Point)], "f(handle)"),
    Call(
        "a reference and None", "shift", [None, POINTER(Point), POINTER(c_int32)], "f(point, None)"
    ),
    Call("an enum, both ways", "other", [c_uint8, c_uint8], "f(red)"),
    Call("a C string", "length", [ctypes.c_ssize_t, c_char_p], "f(text)", "f(text.encode())"),
    Call("a slice of bytes", "zeroes", [c_size_t, Str], "f(data)", "f(Str(data, len(data)))"),
    Call(
        "an owned string, read and freed",
        "greet",
        [String, Str],
        "str(f(text))",
        f"{WITH_TEXT}; s.ptr[: s.len].decode(); s.release(s.ptr, s.len, s.capacity)",
    ),
    Call(
        "a borrowed result",
        "first_word",
        [Str, Str],
        "f(text)",
        f"{WITH_TEXT}; s.ptr[: s.len].decode()",
    ),
]


def main(path: str) -> None:
    sampler = importlib.import_module("sampler")
    lib, dll = sampler.load(path), ctypes.CDLL(path)
    box = lib.counter_new(0)
    ours = {"point": sampler.Point(), "handle": box, "red": sampler.Color.Red}
    bare = {"point": Point(), "handle": ctypes.cast(box.ptr, POINTER(Point)), "red": 1}
    shared = {"text": "some words", "data": b"some bytes", "Str": Str}
    for label, name, (result, *parameters), statement, bare_statement in CALLS:
        function = dll[name]
        function.restype, function.argtypes = result, parameters
        mine = timeit.Timer(statement, globals={"f": getattr(lib, name), **ours, **shared})
        theirs = timeit.Timer(
            bare_statement or statement, globals={"f": function, **bare, **shared}
        )
        ratio = statistics.median(mine.timeit(200) / theirs.timeit(200) for _ in range(300))
        print(f"figure {label} ÷ bare ctypes {ratio}")
    print(lib.counter_next(box))


main(sys.argv[1])
