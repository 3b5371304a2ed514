"""How the values of each type cross between Python and C."""

from __future__ import annotations

import copy
import ctypes
import enum
import operator
import sys
import typing

# Each module holds what follows.

_T = typing.TypeVar("_T")
_Conversion = typing.Callable[[typing.Any], object]


def _subclass(name: str, *bases: typing.Any, **members: object) -> typing.Any:
    """The last base is a class of ctypes."""
    return type(bases[-1])(name, bases, members)


def _root(value: typing.Any) -> typing.Any:
    """The object whose memory holds `value`."""
    while getattr(value, "_b_base_", None) is not None:
        value = value._b_base_
    return value


def _needs(value: typing.Any) -> dict[int, object]:
    """The objects that the pointers in `value` point into, by identity."""
    slots = getattr(_root(value), "_keeps_", {})
    return {key: needed for slot in slots.values() for key, needed in slot.items()}


def _keep(holder: _T, needs: dict[int, object], slot: int = 0) -> _T:
    vars(_root(holder)).setdefault("_keeps_", {})[slot] = needs
    return holder


def _pointing(ctype: typing.Any, address: int, needed: object) -> typing.Any:
    return _keep(ctype.from_buffer_copy(ctypes.c_void_p(address)), {id(needed): needed})


def _address_in(pointer: typing.Any) -> int:
    return ctypes.c_void_p.from_buffer_copy(pointer).value or 0


def _allocate(ctype: typing.Any, align: int) -> typing.Any:
    """Zeroed memory, for alignments that ctypes does not know."""
    memory = ctypes.create_string_buffer(ctypes.sizeof(ctype) + align)
    value = ctype.from_address(ctypes.addressof(memory) + -ctypes.addressof(memory) % align)
    vars(value)["_memory_"] = memory
    return value


class _Kind:
    """The conversions of one type. These defaults take only an instance of `ctype`."""

    # Whether a value holds pointers that Python may have to keep valid.
    borrows = False
    # Whether a value must be freed.
    owns = False
    # Whether `give` or `finish` does anything.
    has_effects = False
    # Whether `lift` does anything to a result.
    lifts = False
    # Whether a result may point into the arguments of its call.
    is_lent = False
    # Whether `lift` copies all that a value points at.
    is_copied = False
    is_nullable = False
    align = 1

    def __init__(self, ctype: typing.Any) -> None:
        self.ctype = self.passed_as = ctype

    def nullable(self) -> _Kind:
        other = copy.copy(self)
        other.is_nullable = other.lifts = True
        return other

    def lower(self, value: typing.Any) -> typing.Any:
        """An instance of `ctype`. It takes nothing from `value`."""
        if not isinstance(value, self.ctype):
            raise self.refusal(value, self.ctype.__name__)
        return value

    def lift(self, raw: typing.Any) -> typing.Any:
        """The Python value of what ctypes gives for a result, a field or an element."""
        return raw

    def converter(self) -> _Conversion:
        """A quicker `lower`, which may give anything that ctypes passes in the same way."""
        return self.lower

    def give(self, lowered: typing.Any) -> typing.Any:
        """Moves what `lowered` owns into a copy that Python will not free."""
        if not self.owns:
            return lowered
        moved = _keep(self.ctype.from_buffer(bytearray(lowered)), _needs(lowered))
        for part in self.owned(ctypes.addressof(lowered)):
            ctypes.memset(ctypes.addressof(part), 0, ctypes.sizeof(part))
        return moved

    def finish(self, value: typing.Any, lowered: typing.Any) -> None:
        """Copies back what a call has written."""

    def owned(self, address: int) -> typing.Iterator[typing.Any]:
        """A view of each part of the value at `address` that has a `close`."""
        return iter(())

    def moved(self, address: int) -> typing.Iterable[int]:
        """The address of each part that `give` empties."""
        return map(ctypes.addressof, self.owned(address)) if self.owns else ()

    def store(self, holder: typing.Any, address: int, value: object, *, frees: bool) -> None:
        """Writes `value` within `holder`, and if `frees`, frees the value that was there."""
        lowered = self.lower(value)
        moved = self.give(lowered)
        if frees:
            for part in self.owned(address):
                part.close()
        ctypes.memmove(address, ctypes.addressof(moved), ctypes.sizeof(self.ctype))
        if self.borrows:
            _keep(holder, _needs(moved), address)

    def refusal(self, value: object, wanted: str) -> TypeError:
        return TypeError(
            f"expected {wanted}, not {'None' if value is None else type(value).__name__}"
        )


class _Plain(_Kind):
    """A float or a `bool`."""

    def lower(self, value: typing.Any) -> typing.Any:
        return value if isinstance(value, self.ctype) else self.ctype(value)

    def converter(self) -> typing.Any:
        return self.ctype.from_param


class _Int128(ctypes.Structure):
    _fields_ = (("halves", ctypes.c_uint64 * 2),)


class _Int(_Kind):
    def __init__(self, ctype: typing.Any, name: str, low: int, high: int, *gap: int) -> None:
        """`gap` is the first and the last of the values in that range that are not valid."""
        super().__init__(ctype)
        self.name, self.low, self.high, self.gap = name, low, high, gap
        self.lifts = ctype is _Int128

    def lower(self, value: typing.Any) -> typing.Any:
        if value is None and self.is_nullable:
            return self.ctype()
        number = operator.index(value.value if isinstance(value, self.ctype) else value)
        if not self.low <= number <= self.high:
            raise OverflowError(f"{number} is out of range for {self.name}")
        if self.gap and self.gap[0] <= number <= self.gap[1]:
            raise ValueError(f"{number} is not a valid {self.name}")
        if self.ctype is _Int128:
            return _Int128.from_buffer_copy((number % 2**128).to_bytes(16, sys.byteorder))
        return self.ctype(number)

    def lift(self, raw: typing.Any) -> typing.Any:
        if self.ctype is _Int128:
            raw = int.from_bytes(bytes(raw), sys.byteorder, signed=self.low < 0)
        return raw or None if self.is_nullable else raw

    def converter(self) -> _Conversion:
        low, high, lower, word = self.low, self.high, self.lower, ctypes.c_void_p.from_param
        size = ctypes.sizeof(self.ctype)
        if self.gap or size > ctypes.sizeof(ctypes.c_void_p):
            return lower
        if size > ctypes.sizeof(ctypes.c_int):
            return lambda n: word(n) if type(n) is int and low <= n <= high else lower(n)
        return lambda n: n if type(n) is int and low <= n <= high else lower(n)


class _Known(dict[object, object]):
    """A function that needs no Python code for the arguments that it knows."""

    def __init__(self, known: dict[typing.Any, object], rest: typing.Any) -> None:
        super().__init__(known)
        self.rest = rest

    def __missing__(self, key: object) -> object:
        return self.rest(key)


class _Enum(_Kind):
    """An enum, or flags. Only one that `is_open` takes values that it has no name for."""

    lifts = True

    def __init__(self, cls: type[enum.Enum], integer: _Int, *, is_open: bool = False) -> None:
        super().__init__(integer.ctype)
        self.cls, self.integer, self.is_open = cls, integer, is_open
        self.members = {member.value: member for member in cls.__members__.values()}

    def lower(self, value: typing.Any) -> typing.Any:
        lowered = self.integer.lower(value)
        if not self.is_open:
            self.cls(getattr(value, "value", value))
        return lowered

    def lift(self, raw: typing.Any) -> typing.Any:
        number = self.integer.lift(raw) if self.integer.lifts else raw
        if number in self.members:
            return self.members[number]
        return self.cls(number) if number >= 0 and issubclass(self.cls, enum.Flag) else number

    def converter(self) -> _Conversion:
        return _Known({key: self.ctype(key) for key in self.members}, self.lower).__getitem__


class _Array(_Kind):
    def __init__(self, element: _Kind, length: int, *, is_text: bool = False) -> None:
        bases = (_Elements, _Owner, ctypes.Array) if element.owns else (_Elements, ctypes.Array)
        members = {"_type_": element.ctype, "_length_": length, "_kind_": self}
        super().__init__(_subclass(f"{element.ctype.__name__}_{length}", *bases, **members))
        self.element, self.length, self.is_text = element, length, is_text
        self.borrows, self.align = element.borrows, element.align
        self.owns = self.has_effects = element.owns

    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, self.ctype):
            return value
        if self.is_text and isinstance(value, (str, bytes)):
            value = (_c_text(value) + b"\0").ljust(self.length, b"\0")
        if len(value) != self.length:
            raise ValueError(f"the array has {self.length} elements, and not {len(value)}")
        array = _allocate(self.ctype, self.align)
        for index, item in enumerate(value):
            array[index] = item
        return array

    def owned(self, address: int) -> typing.Iterator[typing.Any]:
        for index in range(self.length if self.owns else 0):
            yield from self.element.owned(address + index * ctypes.sizeof(self.element.ctype))


class _Items(typing.Generic[_T]):
    """Elements that are checked when they are written, within bounds that are checked."""

    def _span_(self) -> tuple[_Kind, int, int]:
        """The kind of an element, the address of the first, and how many there are."""
        raise NotImplementedError

    def _raw_(self, index: int) -> typing.Any:
        raise NotImplementedError

    def __len__(self) -> int:
        return self._span_()[2]

    def __iter__(self) -> typing.Iterator[_T]:
        return (self[index] for index in range(len(self)))

    @typing.overload
    def __getitem__(self, index: int) -> _T: ...

    @typing.overload
    def __getitem__(self, index: slice) -> list[_T]: ...

    def __getitem__(self, index: int | slice) -> typing.Any:
        kind, _, length = self._span_()
        if isinstance(index, slice):
            return [self[at] for at in range(length)[index]]
        return kind.lift(self._raw_(range(length)[index]))

    def __setitem__(self, index: int, value: object) -> None:
        kind, start, length = self._span_()
        address = start + range(length)[index] * ctypes.sizeof(kind.ctype)
        kind.store(self, address, value, frees=True)

    def __bytes__(self) -> bytes:
        kind, start, length = self._span_()
        return ctypes.string_at(start, length * ctypes.sizeof(kind.ctype))

    def __repr__(self) -> str:
        return repr(list(self))


class _Elements(_Items[_T]):
    """An array."""

    _kind_: typing.ClassVar[typing.Any]

    def _span_(self: typing.Any) -> tuple[_Kind, int, int]:
        return self._kind_.element, ctypes.addressof(self), self._length_

    def _raw_(self: typing.Any, index: int) -> typing.Any:
        return ctypes.Array.__getitem__(self, index)

    def __str__(self) -> str:
        return _decode(bytes(self).partition(b"\0")[0]) if self._kind_.is_text else repr(self)


class _Owner:
    """Frees its parts at its end, unless it is a view of memory that something else owns."""

    _kind_: typing.ClassVar[typing.Any]

    def __del__(self: typing.Any) -> None:
        if self._b_needsfree_ or hasattr(self, "_memory_"):
            self.close()

    def __reduce__(self) -> typing.NoReturn:
        raise TypeError(f"a copy of this {type(self).__name__} would free its memory again")

    def close(self: typing.Any) -> None:
        """Frees what it holds now, and leaves it empty."""
        for part in self._kind_.owned(ctypes.addressof(self)):
            part.close()


def _refuse_twins(given: typing.Iterable[tuple[_Kind, typing.Any]]) -> None:
    """Of lowered values that move together, no two may share an owner."""
    places = [place for kind, value in given for place in kind.moved(ctypes.addressof(value))]
    if len(set(places)) < len(places):
        raise ValueError("one owner is given twice, and can move only once")


def _is_byte(kind: _Kind) -> bool:
    """Whether any byte is a valid value."""
    return type(kind) is _Int and ctypes.sizeof(kind.ctype) == 1 and kind.low <= 0 and not kind.gap


def _lend(element: _Kind, items: typing.Any, *, is_mutable: bool) -> tuple[typing.Any, int]:
    """An object whose memory is a row of `element`, and its length. A list is copied."""
    size = ctypes.sizeof(element.ctype)
    if isinstance(items, _Items) and items._span_()[0].ctype is element.ctype:
        _, start, length = items._span_()
        return _keep((element.ctype * 0).from_address(start), {id(items): items}), length
    if isinstance(items, ctypes.Array) and items._type_ is element.ctype:
        return items, len(items)
    if _is_byte(element) and isinstance(items, (bytes, bytearray, memoryview)):
        row, length = ctypes.c_char * 0, memoryview(items).nbytes
        if is_mutable or isinstance(items, bytearray):
            return row.from_buffer(items), length
        data = ctypes.c_char_p(bytes(items))
        return _keep(row.from_address(_address_in(data)), {id(data): data}), length
    if isinstance(items, str) or not hasattr(items, "__setitem__" if is_mutable else "__iter__"):
        raise element.refusal(items, "a list")
    if element.owns and is_mutable:
        raise element.refusal(items, "an AbiVec, since the library may replace its elements")
    lowered = [element.lower(item) for item in items]
    array = _allocate(element.ctype * len(lowered), max(element.align, 16))
    ctypes.memmove(
        array, b"".join(bytes(memoryview(item)) for item in lowered), size * len(lowered)
    )
    vars(array)["_copied_"] = lowered if element.borrows or element.owns else None
    return array, len(lowered)


def _copy_back(element: _Kind, items: typing.Any, lowered: object) -> None:
    for row in _needs(lowered).values():
        if isinstance(row, ctypes.Array) and hasattr(row, "_copied_"):
            for index, raw in enumerate(row):
                items[index] = element.lift(raw)


def _decode(text: bytes) -> str:
    return text.decode(errors="surrogateescape")


def _c_text(value: str | bytes) -> bytes:
    text = value.encode(errors="surrogateescape") if isinstance(value, str) else value
    if b"\0" in text:
        raise ValueError(f"a C string cannot hold a NUL, and this has one at byte {text.find(0)}")
    return text
