"""Times calls through a generated Python module beside bare ctypes, and the generators.

Run it from the root of the checkout. With `--no-build`, it uses the files of the last run.
"""

from __future__ import annotations

import ctypes
import importlib
import subprocess
import sys
import timeit
from functools import partial
from pathlib import Path
from typing import Any

FOLDER = Path("target/bindings-bench")
LIBRARY = FOLDER / "libsampler.so"
ABI = "target/debug/abi"


def build() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cargo", "build", "--quiet", "-p", "abi-cli", "-p", "abi-core"], check=True)
    flags = ["-O", "--edition=2024", "--crate-type=cdylib", "-Ltarget/debug/deps"]
    inputs = [
        "--extern=abi_core=target/debug/libabi_core.rlib",
        "tests/tests/bindings/sampler/library.rs",
    ]
    subprocess.run(["rustc", *flags, *inputs, "-o", LIBRARY], check=True)
    (FOLDER / "sampler.py").write_bytes(generate("python", LIBRARY))


def generate(language: str, path: Path) -> bytes:
    command: list[str | Path] = [ABI, "bindings", "--lang", language, path]
    return subprocess.run(command, check=True, capture_output=True).stdout


class Point(ctypes.Structure):
    _fields_ = (("x", ctypes.c_int32), ("y", ctypes.c_double))


class Str(ctypes.Structure):
    _fields_ = (("ptr", ctypes.c_char_p), ("len", ctypes.c_size_t))


class String(ctypes.Structure):
    _fields_ = (
        ("ptr", ctypes.c_void_p),
        ("len", ctypes.c_size_t),
        ("capacity", ctypes.c_size_t),
        ("release", ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_size_t)),
    )


# A label, a function, its types in bare ctypes, our statement, and the bare one if it differs.
TEXT = "Str(b := text.encode(), len(b))"
ROWS: list[tuple[str, str, list[Any], str, str]] = [
    ("No arguments", "live", [ctypes.c_size_t], "f()", ""),
    (
        "Three integers",
        "add",
        [ctypes.c_uint64, ctypes.c_uint8, ctypes.c_int32, ctypes.c_uint64],
        "f(1, 2, 3)",
        "",
    ),
    ("A struct, both ways", "flip", [Point, Point], "f(point)", ""),
    ("An address", "same", [ctypes.c_void_p, ctypes.c_void_p], "f(64)", ""),
    ("A handle", "counter_next", [ctypes.c_uint64, ctypes.POINTER(Point)], "f(handle)", ""),
    (
        "A reference, and None",
        "shift",
        [None, ctypes.POINTER(Point), ctypes.POINTER(ctypes.c_int32)],
        "f(point, None)",
        "",
    ),
    ("An enum, both ways", "other", [ctypes.c_uint8, ctypes.c_uint8], "f(red)", ""),
    ("A C string", "length", [ctypes.c_ssize_t, ctypes.c_char_p], "f(text)", "f(text.encode())"),
    (
        "An owned string, freed",
        "greet",
        [String, Str],
        "f(text)",
        f"s = f({TEXT}); s.release(s.ptr, s.len, s.capacity)",
    ),
    (
        "A borrowed result",
        "first_word",
        [Str, Str],
        "f(text)",
        f"s = f({TEXT}); s.ptr[: s.len].decode()",
    ),
]


def calls() -> None:
    sys.path.append(str(FOLDER))
    sampler = importlib.import_module("sampler")
    lib, dll = sampler.load(LIBRARY), ctypes.CDLL(str(LIBRARY))
    box = lib.counter_new(0)
    ours = {"point": sampler.Point(), "handle": box, "red": sampler.Color.Red}
    bare = {"point": Point(), "handle": ctypes.cast(box.ptr, ctypes.POINTER(Point)), "red": 1}
    for label, name, (result, *parameters), statement, bare_statement in ROWS:
        function = dll[name]
        function.restype, function.argtypes = result, parameters
        shared = {"text": "some words", "Str": Str}
        timers = [
            timeit.Timer(statement, globals={"f": getattr(lib, name), **ours, **shared}),
            timeit.Timer(bare_statement or statement, globals={"f": function, **bare, **shared}),
        ]
        samples = [[timer.timeit(200) / 200 for timer in timers] for _ in range(300)]
        mine, theirs = map(min, zip(*samples))
        print(f"{label:24} {mine * 1e9:6.0f} ns {theirs * 1e9:6.0f} ns {mine / theirs:5.2f}")


def manifest(count: int) -> Path:
    lines = [
        "abi-manifest 1\nabi many\nversion 1\ntarget pointer 64 endian little",
        f"hash {0:016}",
    ]
    for n in range(count):
        lines += [f"fn f{n}(it: &T{n}, count: u32) -> T{n}", f"struct T{n} size 16 align 8"]
        lines += [f"field next at 0: *const T{(n + 1) % count}", "field id at 8: u64"]
    path = FOLDER / f"{count}.abi"
    path.write_text("\n".join([*lines, "end"]))
    return path


def generators() -> None:
    paths = [manifest(1000), manifest(10_000)]
    for language in ("python", "csharp", "cdef"):
        few, many = (
            min(timeit.repeat(partial(generate, language, it), number=1, repeat=2)) for it in paths
        )
        print(
            f"{language:8} {few:5.2f} s for 1,000 types, {many:5.2f} s for 10,000: {many / few:4.1f}"
        )


if "--no-build" not in sys.argv:
    build()
calls()
generators()
