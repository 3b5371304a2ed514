-- Makes each call in the file `calls`, and prints those that fail.

local ffi = require("ffi")
ffi.cdef(assert(io.open("signatures.h")):read("*a"))
local lib = ffi.load(arg[1])

-- A place for a value of each type, at each position.
local places = {}
local function place(type, position)
    local key = type .. position
    places[key] = places[key] or ffi.new(type .. "[1]")
    return places[key]
end

for line in io.lines("calls") do
    local words = line:gmatch("[^,]+")
    local index, rounds, _ = tonumber(words()), tonumber(words()), words()
    local types = {}
    for type in words do types[#types + 1] = type end
    for round = 0, rounds - 1 do
        lib.start(index / 2, round)
        local arguments = {}
        for at = 1, #types - 1 do
            lib.fill(at - 1, place(types[at], at))
            arguments[at] = place(types[at], at)[0]
        end
        local result = place(types[#types], #types)
        result[0] = lib["forth" .. index / 2](unpack(arguments))
        lib.check(#types - 1, result)
        if not lib.all_arrived() then print(index) end
    end
end
