"""The types of abi-core that stand for strings, slices, owned values and objects."""

from __future__ import annotations

import ctypes
import functools
import itertools
import os
import struct
import typing

from .kinds import (
    _T,
    _address_in,
    _c_text,
    _Conversion,
    _copy_back,
    _is_byte,
    _Items,
    _keep,
    _Kind,
    _lend,
    _needs,
    _Owner,
    _refuse_twins,
)
from .pointers import _CharPointer, _Text
from .records import _Field, _RecordKind

# Each module holds what follows.

_Entered = typing.TypeVar("_Entered")

_c_library = ctypes.CDLL("ucrtbase" if os.name == "nt" else None)
_malloc = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_size_t)(("malloc", _c_library))
_free = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(("free", _c_library))


class _RawText(ctypes.Structure):
    _fields_ = (("start", ctypes.c_char_p), ("length", ctypes.c_size_t))


class _Characters(ctypes.Structure):
    _fields_ = (("start", ctypes.POINTER(ctypes.c_char)), ("length", ctypes.c_size_t))


def _utf8(kind: _Kind, value: object) -> bytes:
    if isinstance(value, (bytes, _Text)):
        value = bytes(value).decode()
    if not isinstance(value, str):
        raise kind.refusal(value, "str")
    return value.encode()


class _Str(_Text):
    """`AbiStr`."""

    _start_, _count_ = _Characters.start, _Characters.length

    def __bytes__(self: typing.Any) -> bytes:
        text: bytes = self._start_[: self._count_]
        return text

    def __bool__(self: typing.Any) -> bool:
        return bool(self._count_)

    def __str__(self: typing.Any) -> str:
        return str(self._start_[: self._count_], "utf-8", "surrogateescape")


class _StrKind(_RecordKind):
    lifts = is_copied = True

    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        text = _utf8(self, value)
        return _keep(self.ctype.from_buffer_copy(_RawText(text, len(text))), {id(text): text})

    def lift(self, raw: typing.Any) -> typing.Any:
        return str(raw)

    def converter(self) -> _Conversion:
        lower = self.lower
        return lambda it: _RawText(text := it.encode(), len(text)) if type(it) is str else lower(it)


class _Slice(_Items[_T]):
    """`AbiSlice` or `AbiSliceMut`."""

    def _span_(self: typing.Any) -> tuple[_Kind, int, int]:
        return (type(self).ptr.kind.target, *struct.unpack_from("PN", self))

    def _raw_(self: typing.Any, index: int) -> typing.Any:
        return self._0_[index]


class _SliceKind(_RecordKind):
    is_mutable = False

    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        row, length = _lend(self.ctype.ptr.kind.target, value, is_mutable=self.is_mutable)
        words = struct.pack("PN", ctypes.addressof(row), length)
        return _keep(self.ctype.from_buffer_copy(words), {id(row): row})

    def converter(self) -> _Conversion:
        lower = self.lower
        if not _is_byte(self.ctype.ptr.kind.target):
            return lower
        return lambda it: _RawText(it, len(it)) if type(it) is bytes else lower(it)


class _SliceMutKind(_SliceKind):
    is_mutable = True

    def __init__(self, cls: typing.Any, align: int, *, borrows: bool) -> None:
        super().__init__(cls, align, borrows=borrows)
        self.has_effects = True

    def finish(self, value: typing.Any, lowered: typing.Any) -> None:
        if value is not lowered:
            _copy_back(self.ctype.ptr.kind.target, value, lowered)


class _Owned(_Owner):
    """A value that says how it is freed. That happens at its end, or at the end of a `with`."""

    def __enter__(self: _Entered) -> _Entered:  # noqa: PYI019 - `typing.Self` needs Python 3.11.
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def _take_(self: typing.Any) -> tuple[int, ...]:
        """Empties the value, and gives the words that it held."""
        unpack, zeroes = _words[ctypes.sizeof(self)]
        words: tuple[int, ...] = unpack(self)
        zeroes(self, 0)
        return words


# For each size of an owner, what reads its words and what clears them.
_words = {
    layout.size: (layout.unpack, struct.Struct(f"{layout.size}x").pack_into)
    for layout in map(struct.Struct, ("P", "PP", "PPP", "PPPP"))
}


@functools.cache
def _releaser(address: int, count: int) -> typing.Callable[..., None]:
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * count)(address) if address else _ignore


def _ignore(*_arguments: int) -> None:
    pass


def _c_copy(data: bytes) -> int:
    address: int | None = _malloc(len(data) or 1)
    if not address:
        raise MemoryError
    ctypes.memmove(address, data, len(data))
    return address


class _Buffer(_Owned):
    def close(self) -> None:
        start, length, capacity, release = self._take_()
        _releaser(release, 3)(start, length, capacity)


class _String(_Str, _Buffer):
    """`AbiString`."""


class _StringKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        text = _utf8(self, value)
        # `free` ignores the other two arguments.
        words = struct.pack("PNN", _c_copy(text), len(text), len(text)) + bytes(_free)
        return self.ctype.from_buffer_copy(words)


class _Vec(_Slice[_T], _Buffer):
    """`AbiVec`."""


# What Python has given the library, by the address or the key that its `release` will be given.
_given: dict[int, typing.Any] = {}
_keys = itertools.count(1, 2)


def _forget(key: int, *_rest: int) -> None:
    del _given[key]


def _forget_row(start: _Ref[typing.Any], length: int, _capacity: int) -> None:
    row, element = _given.pop(_address_in(start))
    for index in range(length if element.owns else 0):
        for part in element.owned(ctypes.addressof(row) + index * ctypes.sizeof(element.ctype)):
            part.close()


class _VecKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        element = self.ctype.ptr.kind.target
        if isinstance(value, str):
            raise self.refusal(value, "a list")
        row, length = _lend(element, list(value), is_mutable=False)
        _refuse_twins((element, item) for item in row._copied_ or ())
        for item in row._copied_ or ():
            element.give(item)
        vec = self.ctype(len=length, capacity=length, release=_forget_row)
        struct.pack_into("P", vec, 0, ctypes.addressof(row))
        _given[ctypes.addressof(row)] = row, element
        return vec


class _FirstWord(ctypes.Structure):
    _fields_ = (("word", ctypes.c_size_t),)


class _Box(_Owned):
    """`AbiBox`. It passes wherever a pointer to its value is wanted."""

    _address_ = _FirstWord.word

    @property
    def _boxed_(self: typing.Any) -> typing.Any:
        return type(self).ptr.kind.target.ctype

    def close(self) -> None:
        address, release = self._take_()
        _releaser(release, 2)(address, True)


class _BoxKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        if not super().lower(value)._address_:
            raise ValueError("the box is empty: its value has been freed or moved")
        return value

    def give(self, lowered: typing.Any) -> typing.Any:
        # A list in a later argument may have taken the box since.
        return super().give(self.lower(lowered))


class _OwnedCString(_Owned, _CharPointer):
    """`AbiCString`."""

    def __init__(self) -> None:
        """Makes a null one, for the library to fill. ctypes would take a pointer to Python's memory."""

    def close(self) -> None:
        _free(*self._take_())


class _CStringKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        if value is None and self.is_nullable:
            return self.ctype()
        if isinstance(value, self.ctype) and (value or self.is_nullable):
            return value
        if not isinstance(value, (str, bytes)):
            raise self.refusal(value, "str, or an AbiCString that is not empty")
        return self.ctype.from_buffer_copy(ctypes.c_void_p(_c_copy(_c_text(value) + b"\0")))

    def lift(self, raw: typing.Any) -> typing.Any:
        return raw or None


class _Callback(_Owned):
    """`AbiCallback`. A Python function passes in its place, and lives until the library drops it."""

    def __call__(self: typing.Any, *values: object) -> typing.Any:
        if self.call is None:
            raise ValueError("the callback is null, or has been freed or moved")
        return self.call(self.user_data, *values)

    def close(self) -> None:
        _, user_data, release = self._take_()
        _releaser(release, 1)(user_data)


def _call_given(key: int, *values: object) -> object:
    return _given[key](*values)


class _CallbackKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        if not callable(value):
            raise self.refusal(value, "a function")
        callback = self.ctype(call=_call_given, user_data=next(_keys), release=_forget)
        _given[callback.user_data] = value
        return callback


class _ExtKind(_RecordKind):
    """`Ext` or `ExtMut`. The struct itself passes in its place."""

    lifts = True

    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        target = self.ctype.ptr.kind.target
        last = getattr(target.ctype, target.ctype._names_[-1])
        return self.ctype(target.lower(value), last.offset + last.size)

    def lift(self, raw: typing.Any) -> typing.Any:
        """The struct, or if the sender's is shorter, a copy that has zeroes for the rest."""
        cls = self.ctype.ptr.kind.target.ctype
        last = getattr(cls, cls._names_[-1])
        if raw.ptr and raw.len >= last.offset + last.size:
            return raw.ptr.contents
        padded = _keep(cls(), _needs(raw))
        ctypes.memmove(ctypes.addressof(padded), raw.ptr, raw.len if raw.ptr else 0)
        return padded


class _Object:
    """`DynRef` or `DynMut`. It has the methods that its table has."""

    def _method_(self: typing.Any, name: str) -> typing.Any:
        table = self.vtable
        field = getattr(table._type_, name, None) if table else None
        is_there = isinstance(field, _Field) and field.offset < table.contents.abi_len
        return getattr(table.contents, name) if is_there else None

    def __getattr__(self: typing.Any, name: str) -> typing.Any:
        method = None if name.startswith("_") else self._method_(name)
        if method is None:
            raise AttributeError(f"the object has no method {name!r}, or has been freed or moved")

        def call(*values: object) -> object:
            if not self.vtable:
                raise ValueError("the object has been freed or moved")
            # Only a method that consumes the object takes a pointer that cannot be null.
            if method._signature_[1][0].is_nullable:
                return method(self.data, *values)
            words = self._take_()
            try:
                return method(words[0], *values)
            except (TypeError, ctypes.ArgumentError):
                struct.pack_into("PP", self, 0, *words)
                raise

        return call


class _DynBox(_Object, _Owned):
    """`DynBox`."""

    @property
    def _address_(self) -> object:
        return self.vtable

    def close(self) -> None:
        drop = self._method_("abi_drop")
        data, _ = self._take_()
        if drop:
            drop(data)


class _DynRefKind(_RecordKind):
    def lower(self, value: typing.Any) -> typing.Any:
        table = value.vtable if isinstance(value, _Object) else None
        if not isinstance(table, self.ctype.vtable.kind.ctype):
            raise self.refusal(value, f"a live object that fits {self.ctype.__name__}")
        if type(value).data.kind.is_const and not self.ctype.data.kind.is_const:
            raise self.refusal(value, "an object that may be changed")
        return _keep(self.ctype.from_buffer_copy(value), {id(value): value})


if typing.TYPE_CHECKING:
    _CType = typing.TypeVar("_CType", bound=ctypes._CData)
    # What passes for a pointer.
    _Ref: typing.TypeAlias = (
        ctypes._Pointer[_CType] | ctypes.Array[_CType] | ctypes._CArgObject | _CType | _Box
    )
