-- Calls the sampler through its declarations, as they are.

local ffi = require("ffi")
ffi.cdef(assert(io.open("sampler.h")):read("*a"))
local lib = ffi.load(arg[1])

local function str(text) return ffi.new("AbiStr", text, #text) end

assert(lib.LIMIT == 4000000000 - 2 ^ 32 or lib.LIMIT == 4000000000)
assert(lib.UNIT.x == 1 and lib.CALLS == 3 and lib.FAVORITE == lib.Color_None)
assert(lib.add(255, -256, 10) == 9 and lib.other(lib.Color_Red) == lib.Color_None)
assert(lib.flip(ffi.new("Point", 3, 0.25)).y == -0.25 and lib.length("abc") == 3)

local counter = lib.counter_new(5)
assert(lib.counter_next(counter.ptr) == 6 and lib.live() == 1)
counter.release(counter.ptr, true)
assert(lib.live() == 0)

lib.listen(ffi.new("Listener", { call = function(_, value) return value + 1 end }))
assert(lib.fire(1) == 2)

local function resident_pages()
    local file = assert(io.open("/proc/self/statm"))
    local _, pages = file:read("*n", "*n")
    file:close()
    return pages
end

local before = resident_pages()
for _ = 1, 1000000 do
    local text = lib.greet(str("you"))
    assert(ffi.string(text.ptr, 10) == "Hello, you")
    text.release(text.ptr, text.len, text.capacity)
end
-- The strings have 50,000 pages in all.
assert(resident_pages() - before < 1000)
