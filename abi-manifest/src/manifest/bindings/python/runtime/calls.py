"""Calls into a library, and back from it."""

from __future__ import annotations

import ctypes
import os
import sys
import traceback
import types
import typing

from .drift import AbiMismatch, _check_library
from .kinds import _T, _Conversion, _keep, _Kind, _needs, _refuse_twins, _subclass

# Each module holds what follows.

# Arguments up to here are in registers, or else in slots that are as wide as a register.
_WIDENED_ARGUMENTS = 8

# An older ctypes lets go of a struct that it has converted, and so of its text, before the call.
_DROPS_STRUCTS = sys.version_info < (3, 11, 2)

# Outside Windows, this flag only lets a call have too many arguments.
_CDECL = ctypes.CFUNCTYPE(None)._flags_ if os.name == "nt" else 0
_Foreign = _subclass("function", ctypes.CFUNCTYPE(None), _flags_=_CDECL, _restype_=None)

# What callbacks have returned pointers into. Nothing says when the library is done with it.
_returned: dict[int, object] = {}


def _onto_wire(kind: _Kind, lowered: typing.Any) -> typing.Any:
    moved = kind.give(lowered)
    return moved if kind.passed_as is kind.ctype else kind.passed_as.from_buffer_copy(moved)


def _off_wire(kind: _Kind, raw: typing.Any) -> typing.Any:
    return raw if kind.passed_as is kind.ctype else kind.ctype.from_buffer_copy(raw)


def _convert(conversions: list[_Conversion], values: tuple[object, ...]) -> list[object]:
    """Words its errors as ctypes does for a function that has no wrapper."""
    if len(values) != len(conversions):
        raise TypeError(f"this function takes {len(conversions)} arguments ({len(values)} given)")
    converted: list[object] = []
    try:
        for value in values:
            converted.append(conversions[len(converted)](value))
    except (TypeError, ValueError, OverflowError) as error:
        cause = f"{type(error).__name__}: {error}"
        raise ctypes.ArgumentError(f"argument {len(converted) + 1}: {cause}") from error
    return converted


class _Function(_Kind):
    """A signature, and a pointer to a function that has it."""

    def __init__(
        self, result: _Kind | None, *parameters: _Kind, can_fail: bool = True, refusal: str = ""
    ) -> None:
        """A callback that `can_fail` has zero as a valid result. `refusal` forbids callbacks."""
        super().__init__(ctypes.c_void_p)
        self.result, self.parameters = result, parameters
        self.can_fail, self.why_no_callbacks, self.lifts = can_fail, refusal, True
        self.functions: dict[int, typing.Any] = {}
        # The library may call a bare function pointer at any time, so these are kept for ever.
        self.callbacks: dict[object, typing.Any] = {}

    def lift(self, raw: typing.Any) -> typing.Any:
        if raw and raw not in self.functions:
            self.functions[raw] = self.bind(raw)
        return self.functions.get(raw)

    def lower(self, value: typing.Any) -> typing.Any:
        if value is None and self.is_nullable:
            return self.ctype()
        if getattr(value, "_signature_", None) == (self.result, self.parameters):
            return self.ctype(value._address_)
        if not callable(value):
            raise self.refusal(value, "a function")
        key = value if isinstance(value, types.MethodType) else id(value)
        if key not in self.callbacks:
            self.callbacks[key] = self.callback(value)
        return self.ctype.from_buffer_copy(self.callbacks[key])

    def bind(self, address: int) -> typing.Any:
        """The function at `address`. Where it can be, that is a ctypes function with no wrapper."""
        result, parameters = self.result, self.parameters
        function = _Foreign(address)
        function.restype = result and result.passed_as
        is_lent = result is not None and result.is_lent and any(it.borrows for it in parameters)
        is_exposed = _DROPS_STRUCTS and any(
            kind.borrows and issubclass(kind.ctype, ctypes.Structure) for kind in parameters
        )
        if any(kind.has_effects for kind in parameters) or (
            is_lent and result and not result.is_copied
        ):
            function = self.staged(function)
        elif is_lent or is_exposed:
            function = self.holding(function)
        else:
            function.argtypes = [types.SimpleNamespace(from_param=it) for it in self.converters()]
            if read := self.reader():
                function.errcheck = lambda raw, _function, _values: read(raw)
        function._address_, function._signature_ = address, (result, parameters)
        return function

    def converters(self) -> list[_Conversion]:
        def converter(at: int, kind: _Kind) -> _Conversion:
            if kind.passed_as is not kind.ctype:
                return lambda value: _onto_wire(kind, kind.lower(value))
            return kind.converter() if at < _WIDENED_ARGUMENTS else kind.lower

        return [converter(at, kind) for at, kind in enumerate(self.parameters)]

    def reader(self) -> _Conversion | None:
        """What gives the result its Python value, unless ctypes has."""
        result = self.result
        if result and result.passed_as is not result.ctype:
            return lambda raw: _off_wire(result, raw)
        return result.lift if result and result.lifts else None

    def holding(self, function: typing.Any) -> typing.Any:
        """Keeps the converted arguments until the result is read."""
        converters, read = self.converters(), self.reader()

        def call(*values: object) -> object:
            converted = _convert(converters, values)
            raw = function(*converted)
            return read(raw) if read else raw

        return call

    def staged(self, function: typing.Any) -> typing.Any:
        """Converts every argument before it moves any, and ties a borrowed result to them."""
        result, parameters = self.result, self.parameters
        lowers: list[_Conversion] = [kind.lower for kind in parameters]
        may_share = sum(kind.has_effects for kind in parameters) > 1

        def call(*values: object) -> object:
            lowered = _convert(lowers, values)
            if may_share:
                _refuse_twins(zip(parameters, lowered))
            raw = function(*map(_onto_wire, parameters, lowered))
            for kind, value, passed in zip(parameters, values, lowered):
                kind.finish(value, passed)
            if result is None:
                return None
            raw = _off_wire(result, raw)
            if result.is_lent:
                _keep(raw, {key: it for passed in lowered for key, it in _needs(passed).items()})
            return result.lift(raw)

        return call

    def callback(self, function: typing.Any) -> typing.Any:
        if self.why_no_callbacks:
            raise TypeError(self.why_no_callbacks)
        result, parameters = self.result, self.parameters
        returns: typing.Any = result and result.ctype
        if returns and issubclass(returns, (ctypes._Pointer, ctypes.c_char_p)):
            returns = ctypes.c_void_p

        def call(*raws: object) -> object:
            try:
                value = function(
                    *[it.lift(_off_wire(it, raw)) for it, raw in zip(parameters, raws)]
                )
                if result is None or returns is None:
                    return None
                moved = result.give(result.lower(value))
                _returned.update(_needs(moved))
                return returns.from_buffer_copy(moved).value
            except BaseException:  # noqa: BLE001 - Nothing may unwind into the library.
                traceback.print_exc()
                if not self.can_fail:
                    print(
                        "The callback has no result to give the library.",
                        file=sys.stderr,
                        flush=True,
                    )
                    os.abort()
                return returns and 0

        return ctypes.CFUNCTYPE(returns, *[kind.passed_as for kind in parameters])(call)


def _export(
    symbol: str, signature: _Function, *, is_optional: bool = False
) -> typing.Callable[[_T], _T]:
    """Marks a method of the class of libraries, for `_load` to replace."""

    def mark(method: _T) -> _T:
        vars(method)["_export_"] = symbol, signature, is_optional
        return method

    return mark


def _static(dll: ctypes.CDLL, symbol: str, kind: _Kind, is_mutable: bool) -> property:
    place = (kind.ctype * 1).in_dll(dll, symbol)

    def write(_: object, value: object) -> None:
        kind.store(place, ctypes.addressof(place), value, frees=True)
        _returned.update(_needs(place))

    return property(lambda _: kind.lift(place[0]), write if is_mutable else None)


def _load(
    path: str | os.PathLike[str],
    manifest: str,
    protocol: type,
    statics: dict[str, tuple[str, _Kind, bool]],
) -> typing.Any:
    # With a bare name, the loader would search for another file than the one that was checked.
    path = os.path.abspath(path)
    _check_library(path, manifest)
    dll = ctypes.CDLL(path)
    try:
        members = {name: _static(dll, *static) for name, static in statics.items()}
        library = type(protocol.__name__, (), {"__doc__": protocol.__doc__, **members})()
        for name, method in vars(protocol).items():
            if hasattr(method, "_export_"):
                symbol, signature, is_optional = method._export_
                if is_optional and not hasattr(dll, symbol):
                    continue
                function = signature.bind(ctypes.c_void_p.from_buffer_copy(dll[symbol]).value)
                function.__name__, function.__doc__ = name, method.__doc__
                setattr(library, name, function)
    except (AttributeError, ValueError) as error:
        raise AbiMismatch(f"the library lacks an export that its manifest lists: {error}") from None
    return library
