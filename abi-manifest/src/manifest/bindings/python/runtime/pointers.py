"""Pointers, and C strings."""

from __future__ import annotations

import ctypes
import sys
import typing

from .kinds import (
    _address_in,
    _c_text,
    _Conversion,
    _decode,
    _Items,
    _keep,
    _Kind,
    _lend,
    _needs,
    _Owner,
    _pointing,
    _root,
)

# Each module holds what follows.


class _Address(_Kind):
    """`void *`, which is an `int` in Python."""

    borrows = True

    def __init__(self, *, is_const: bool = False) -> None:
        super().__init__(ctypes.c_void_p)
        self.is_const = is_const

    def nullable(self) -> _Kind:
        other = super().nullable()
        other.lifts = False
        return other

    def lower(self, value: typing.Any) -> typing.Any:
        if isinstance(value, bytearray):
            value = (ctypes.c_char * len(value)).from_buffer(value)
        elif isinstance(value, bytes) and self.is_const:
            value = ctypes.create_string_buffer(value)
        if value is None or isinstance(value, int):
            if not 0 <= (value or 0) <= sys.maxsize * 2 + 1:
                raise OverflowError(f"{value} is out of range for an address")
            lowered = ctypes.c_void_p(value)
        elif isinstance(value, (ctypes._Pointer, ctypes.c_void_p, ctypes.c_char_p)):
            lowered = _pointing(self.ctype, _address_in(value), value)
        else:
            target = getattr(value, "_obj", value)
            lowered = _pointing(self.ctype, _referent(value), target)
        if not lowered and not self.is_nullable:
            raise ValueError("the pointer must not be null")
        return lowered

    def converter(self) -> _Conversion:
        high, lower, word = sys.maxsize, self.lower, ctypes.c_void_p.from_param
        return lambda n: word(n) if type(n) is int and 0 < n <= high else lower(n)


def _referent(value: typing.Any) -> int:
    """The address of a ctypes object, or the one that `ctypes.byref` has given."""
    if hasattr(value, "_obj"):
        return ctypes.cast(value, ctypes.c_void_p).value or 0
    return ctypes.addressof(value)


class _Pointer(_Kind):
    """A pointer to one value. One that `is_raw` may also point at the first of many."""

    borrows = True

    def __init__(self, target: _Kind, *, is_const: bool = False, is_raw: bool = False) -> None:
        super().__init__(ctypes.POINTER(target.ctype))
        self.target, self.is_const, self.is_raw = target, is_const, is_raw
        self.is_lent = not is_raw
        # The class of an `AbiBox` of the target, once one has been passed.
        self.box: type | None = None

    def lower(self, value: typing.Any) -> typing.Any:
        if value is None and self.is_nullable:
            return self.ctype()
        target = self.target
        if getattr(value, "_boxed_", None) is target.ctype or isinstance(value, self.ctype):
            address = _address_in(value)
            if isinstance(value, _Owner):
                self.box = type(value)
            if not address and (isinstance(value, _Owner) or not self.is_nullable):
                raise ValueError("the pointer is null, or its value has been freed or moved")
            if isinstance(value, self.ctype) and _root(value) is value and _needs(value):
                return value
            return _pointing(self.ctype, address, value)
        is_row = isinstance(value, (ctypes.Array, _Items, bytes, bytearray, list, tuple))
        if isinstance(getattr(value, "_obj", value), target.ctype):
            pass
        elif self.is_raw and is_row and (self.is_const or not isinstance(value, list)):
            value, _ = _lend(target, value, is_mutable=not self.is_const)
        elif self.is_const and value is not None:
            value = target.lower(value)
        else:
            raise self.refusal(value, f"{target.ctype.__name__} or a pointer to it")
        if _referent(value) % target.align:
            raise ValueError(f"a {target.ctype.__name__} must be aligned to {target.align}")
        return _pointing(self.ctype, _referent(value), value)

    def lift(self, raw: typing.Any) -> typing.Any:
        if raw and raw._b_base_ is not None:
            # A view of a field would change with the field.
            needs = {**_needs(raw), id(_root(raw)): _root(raw)} if _is_held(raw) else _needs(raw)
            return _keep(self.ctype.from_buffer_copy(raw), needs)
        return raw or None

    def converter(self) -> _Conversion:
        pointer, target, is_nullable = self.ctype, self.target.ctype, self.is_nullable
        byref, word = ctypes.byref, ctypes.c_void_p.from_param

        def convert(value: typing.Any) -> object:
            cls = type(value)
            if cls is target:
                return byref(value)
            if value is None and is_nullable:
                return None
            if cls is self.box and (address := value._address_):
                return word(address)
            return value if cls is pointer and value else self.lower(value)

        return convert


def _is_held(view: object) -> bool:
    """Whether the object that `view` lies in may own what it points at."""
    return not isinstance(_root(view), ctypes._Pointer)


class _PlainBox(_Pointer):
    """A `Box`, which only a function of the library can free. Giving it away makes it null."""

    has_effects = True

    def lower(self, value: typing.Any) -> typing.Any:
        if value is not None and not isinstance(value, self.ctype):
            raise self.refusal(value, f"a {self.ctype.__name__} from the library")
        checked = super().lower(value)
        return checked if value is None else value

    def give(self, lowered: typing.Any) -> typing.Any:
        moved = self.ctype.from_buffer_copy(lowered)
        ctypes.memset(ctypes.addressof(lowered), 0, ctypes.sizeof(lowered))
        return moved

    def moved(self, address: int) -> typing.Iterable[int]:
        return (address,)


class _Tail(_Kind):
    """A flexible array member, which reads as a pointer to its first element."""

    def __init__(self, element: _Kind) -> None:
        super().__init__(element.ctype * 0)

    def lift(self, raw: typing.Any) -> typing.Any:
        return _pointing(ctypes.POINTER(raw._type_), ctypes.addressof(raw), raw)


class _Text:
    """What `str()` and `bytes()` read, and what equals either."""

    def __bytes__(self) -> bytes:
        raise NotImplementedError

    def __str__(self) -> str:
        return _decode(bytes(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r})"

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, (bytes, _Text)):
            return bytes(self) == bytes(other)
        return str(self) == other

    def __hash__(self) -> int:
        return hash(str(self))


class _CharPointer(_Text, ctypes.c_char_p):
    """A `char *`, which is read only on demand, since it need not end in a NUL."""

    def __bytes__(self) -> bytes:
        return self.value or b""


class _CString(_Kind):
    """A `char *`. One that `is_text` is known to end in a NUL, and reads as a `str`."""

    borrows = True

    def __init__(self, *, is_const: bool = False, is_text: bool = False) -> None:
        super().__init__(_CharPointer)
        self.is_const = self.is_lent = is_const
        self.is_text = self.is_copied = self.lifts = is_text

    def lower(self, value: typing.Any) -> typing.Any:
        if value is None and self.is_nullable:
            return self.ctype()
        if isinstance(value, _Text) and not isinstance(value, ctypes.c_char_p):
            value = bytes(value)
        if isinstance(value, (str, bytes)) and self.is_const:
            value = ctypes.c_char_p(_c_text(value))
        if isinstance(value, bytearray) and not self.is_text:
            value = (ctypes.c_char * len(value)).from_buffer(value)
        elif isinstance(value, ctypes.c_char_p) and (value or self.is_nullable):
            return _pointing(self.ctype, _address_in(value), value)
        if not isinstance(value, ctypes.Array) or ctypes.sizeof(value._type_) != 1:
            raise self.refusal(value, "str" if self.is_const else "a buffer that can be written")
        if self.is_text and 0 not in bytes(value):
            raise ValueError("a C string must end in a NUL, and this buffer has none")
        return _pointing(self.ctype, ctypes.addressof(value), value)

    def lift(self, raw: typing.Any) -> typing.Any:
        return (str(raw) if self.is_text else raw) if raw else None

    def converter(self) -> _Conversion:
        lower = self.lower

        def convert(value: typing.Any) -> object:
            if type(value) is str and "\0" not in value:
                try:
                    return value.encode()
                except UnicodeEncodeError:
                    return lower(value)
            return value if type(value) is bytes and 0 not in value else lower(value)

        return convert if self.is_const else lower
