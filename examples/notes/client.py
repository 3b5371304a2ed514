"""Does what client.c does, and frees nothing by hand. `run` starts both."""

from __future__ import annotations

import ctypes
import sys

import notes

lib = notes.load(sys.argv[1])
book = lib.notes_book_new()
print(f"{notes.NOTES_TITLE} holds {notes.NOTES_CAPACITY}")


def add(text: str | bytes | None, marks: int = 0) -> None:
    page = ctypes.c_uint64()
    if lib.notes_book_add(book, text, marks, page):
        print(f"added page {page.value}")
    else:
        print(f"error: {lib.notes_error()}")


add("buy bread", notes.NOTES_URGENT)
add("mend the gate", notes.NOTES_URGENT | notes.NOTES_DONE)
add("read")
add(None)
add(b"caf\xe9!")

for note in lib.notes_book_marked(book, notes.NOTES_URGENT):
    print(f"urgent: {note}")

to_do: list[str] = []


def gather(text: str, marks: notes.notes_Marks) -> bool:
    if notes.NOTES_DONE not in marks:
        to_do.append(text)
    return True


if lib.notes_book_visit(book, gather):
    print(f"{len(''.join(to_do).encode())} bytes left to do")

# The second of these panics in Rust, and the program goes on.
for number in (2, 3):
    text = str(lib.notes_book_page(book, number))
    print(f"page {number}: {text}" if text else f"error: {lib.notes_error()}")
