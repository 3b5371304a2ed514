-- Does what client.c does. From the root of the checkout:
--
--     cargo build --release -p abi-notes -p abi-cli
--     target/release/abi bindings --lang cdef target/release/libnotes.so > target/notes.cdef
--     luajit examples/notes/client.lua target/release/libnotes.so target/notes.cdef

local ffi = require("ffi")
ffi.cdef(assert(io.open(arg[2])):read("*a"))
ffi.cdef("void free(void *);")
local lib = ffi.load(arg[1])

local function print_error()
    local message = lib.notes_error()
    print("error: " .. ffi.string(message))
    ffi.C.free(message)
end

-- Frees a string or a vector.
local function free(it)
    if it.release ~= nil then it.release(it.ptr, it.len, it.capacity) end
end

local book = lib.notes_book_new()
print("notes holds " .. lib.NOTES_CAPACITY)

local function add(text, marks)
    local page = ffi.new("size_t[1]")
    if lib.notes_book_add(book.ptr, text, marks, page) then
        print("added page " .. tonumber(page[0]))
    else
        print_error()
    end
end

add("buy bread", lib.NOTES_URGENT)
add("mend the gate", bit.bor(lib.NOTES_URGENT, lib.NOTES_DONE))
add("read", 0)
add(nil, 0)
add("caf\xe9!", 0)

local urgent = lib.notes_book_marked(book.ptr, lib.NOTES_URGENT)
for at = 0, tonumber(urgent.len) - 1 do
    print("urgent: " .. ffi.string(urgent.ptr[at].ptr, urgent.ptr[at].len))
end
free(urgent)

-- There is no `notes_book_visit` here: a callback of LuaJIT cannot take an `AbiStr` by value.

-- The second of these panics in Rust, and the program goes on.
for page = 2, 3 do
    local text = lib.notes_book_page(book.ptr, page)
    if text.len > 0 then
        print("page " .. page .. ": " .. ffi.string(text.ptr, text.len))
    else
        print_error()
    end
    free(text)
end
book.release(book.ptr, true)
