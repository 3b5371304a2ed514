"""Calls the sampler through its declarations, as they are."""

import pathlib
import sys

import cffi

ffi = cffi.FFI()
ffi.cdef(pathlib.Path("sampler.h").read_text(encoding="utf-8"))
lib = ffi.dlopen(sys.argv[1])

assert (lib.LIMIT, lib.UNIT.x, lib.CALLS, lib.FAVORITE) == (4_000_000_000, 1, 3, lib.Color_None)
assert (lib.add(255, -256, 10), lib.flip((3, 0.25)).y, lib.length(b"abc")) == (9, -0.25, 3)

name = ffi.new("char[]", b"you")
text = lib.greet((name, 3))
assert ffi.unpack(text.ptr, text.len).startswith(b"Hello, you-")
text.release(text.ptr, text.len, text.capacity)

call = ffi.callback("uint32_t(void *, uint32_t)", lambda _, value: value + 1)
lib.listen((call, ffi.NULL, ffi.NULL))
assert lib.fire(1) == 2
