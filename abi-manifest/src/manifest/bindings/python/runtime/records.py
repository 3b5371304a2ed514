"""Structs and unions."""

from __future__ import annotations

import ctypes
import struct
import sys
import typing

from .drift import AbiMismatch
from .kinds import _T, _allocate, _Conversion, _Kind, _Owner, _subclass

# Each module holds what follows.

_Written = typing.TypeVar("_Written")
_Self = typing.TypeVar("_Self")


def _check_target(pointer_bits: int, byte_order: str) -> None:
    here = (struct.calcsize("P") * 8, sys.byteorder)
    if here != (pointer_bits, byte_order):
        raise AbiMismatch(
            f"these bindings are for {pointer_bits}-bit {byte_order}-endian programs, "
            f"and this is a {here[0]}-bit {here[1]}-endian one"
        )


class _Field(property, typing.Generic[_T, _Written]):
    """A field that checks what it is given. As in ctypes, it has an `offset` and a `size`."""

    def __init__(self, raw: typing.Any, kind: _Kind, *, frees: bool) -> None:
        def read(record: object) -> object:
            return kind.lift(raw.__get__(record))

        def write(record: typing.Any, value: object) -> None:
            kind.store(record, ctypes.addressof(record) + raw.offset, value, frees=frees)

        is_plain = not (kind.lifts or kind.borrows)
        super().__init__(raw.__get__ if is_plain else read, write)
        self.offset: int = raw.offset
        self.size, self.kind = ctypes.sizeof(kind.ctype), kind

    if typing.TYPE_CHECKING:

        @typing.overload  # type: ignore[no-overload-impl]
        def __get__(self: _Self, record: None, cls: type | None = None, /) -> _Self: ...

        @typing.overload
        def __get__(self, record: object, cls: type | None = None, /) -> _T: ...

        def __set__(self, record: object, value: _Written, /) -> None: ...


class _Record:
    _kind_: typing.ClassVar[typing.Any]
    _names_: typing.ClassVar[tuple[str, ...]] = ()

    def __init__(self, /, *values: object, **named: object) -> None:
        if len(values) > len(self._names_):
            raise TypeError(f"{type(self).__name__} has only {len(self._names_)} fields")
        for name, value in [*zip(self._names_, values), *named.items()]:
            setattr(self, name, value)

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self._names_:
            raise AttributeError(f"{type(self).__name__} has no field {name!r}")
        getattr(type(self), name).fset(self, value)

    def __repr__(self) -> str:
        # The fields of a union may hold anything, and reading a string from there would crash.
        names = () if isinstance(self, ctypes.Union) or self._kind_.is_variant else self._names_
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__name__}({fields or '...'})"


class _Struct(_Record, ctypes.Structure):
    pass


class _Union(_Record, ctypes.Union):
    pass


class _Opaque(ctypes.Structure):
    def __init__(self) -> None:
        raise TypeError(f"only the library can make a {type(self).__name__}")


class _Aligned:
    _kind_: typing.ClassVar[typing.Any]

    def __new__(cls, /, *_values: object, **_named: object) -> typing.Any:
        return _allocate(cls, cls._kind_.align)


class _RecordKind(_Kind):
    is_variant = False
    # The tag that selects each field that owns something, or `None`; its offset; and its kind.
    owning: typing.Sequence[tuple[int | None, int, _Kind]] = ()

    def __init__(self, cls: typing.Any, align: int = 1, *, borrows: bool = False) -> None:
        super().__init__(cls)
        self.align, self.borrows, self.is_lent = align, borrows, borrows
        self.owns = self.has_effects = issubclass(cls, _Owner)
        cls._kind_ = self

    def define(
        self,
        size: int,
        *members: tuple[str, int, _Kind] | typing.Any,
        packed: int = 0,
        is_variant: bool = False,
    ) -> None:
        """Lets ctypes lay out the members, and compares the outcome with Rust's.

        A member is a name, an offset and a kind, or for padding just a ctypes type.
        """
        cls, self.is_variant = self.ctype, is_variant
        if packed:
            cls._pack_, cls._layout_ = packed, "ms"
        cls._fields_ = [
            (f"_{index}_", member[2].ctype if isinstance(member, tuple) else member)
            for index, member in enumerate(members)
        ]
        fields = [(at, member) for at, member in enumerate(members) if isinstance(member, tuple)]
        for index, (name, offset, kind) in fields:
            raw = vars(cls)[f"_{index}_"]
            if raw.offset != offset:
                raise AbiMismatch(
                    f"{cls.__name__}.{name} is at {offset} in Rust, but at {raw.offset} here"
                )
            # In a union or a variant, what is overwritten may be of another type.
            frees = not (is_variant or issubclass(cls, ctypes.Union))
            setattr(cls, name, _Field(raw, kind, frees=frees))
        cls._names_ = tuple(name for _, (name, _, _) in fields)
        if ctypes.sizeof(cls) != size:
            raise AbiMismatch(
                f"{cls.__name__} has {size} bytes in Rust, but {ctypes.sizeof(cls)} here"
            )

    def carry(self, *units: typing.Any) -> None:
        """Passes the value as a struct of `units`, which C treats alike and ctypes gets right."""
        fields = [(f"_{index}_", unit) for index, unit in enumerate(units)]
        self.passed_as = _subclass("carrier", ctypes.Structure, _fields_=fields)

    def converter(self) -> _Conversion:
        return self.ctype.from_param if type(self) is _RecordKind else self.lower

    def owned(self, address: int) -> typing.Iterator[typing.Any]:
        record = self.ctype.from_address(address)
        if hasattr(record, "_take_"):
            yield record
        for tag, offset, kind in self.owning:
            if tag is None or tag == record.tag:
                yield from kind.owned(address + offset)
