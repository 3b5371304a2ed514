"""Calls each function of the sampler, rightly and wrongly."""

from __future__ import annotations

import contextlib
import copy
import ctypes
import gc
import io
import resource
import sys
import unittest
import weakref
from collections.abc import Callable

import sampler as s

lib = s.load(sys.argv.pop())


class Sampler(unittest.TestCase):
    def tearDown(self) -> None:
        self.assertEqual(lib.live(), 0)

    def refuses(self, message: str, function: Callable[..., object], *values: object) -> None:
        with self.assertRaisesRegex(
            (ctypes.ArgumentError, TypeError, ValueError, OverflowError), message
        ):
            function(*values)

    def test_constants_and_statics(self) -> None:
        self.assertEqual((s.LIMIT, s.LEAST, s.PRIMES), (4_000_000_000, -(2**63), (2, 3, 5)))
        self.assertEqual(s.THIRD, ctypes.c_float(1 / 3).value)
        self.assertEqual(s.TITLE, 'a "title" \\ é')
        self.assertEqual((s.ORIGIN.x, s.ORIGIN.y, lib.UNIT.x, lib.CALLS), (-1, 0.5, 1, 3))
        self.assertIs(s.FAVORITE, s.Color.None_)
        self.assertIs(s.Color_Red, s.Color.Red)

    def test_docs(self) -> None:
        self.assertEqual((s.Point.__doc__, lib.add.__doc__), ('A place on the "plane".', "Adds."))

    def test_integers(self) -> None:
        self.assertEqual(lib.add(255, -256, 2**64 - 1), 2**64 - 2)
        self.refuses("argument 1: .*256 is out of range for u8", lib.add, 256, 0, 0)
        self.refuses("2147483648 is out of range for i32", lib.add, 0, 2**31, 0)
        self.refuses("-1 is out of range for u64", lib.add, 0, 0, -1)
        self.refuses("out of range for u64", lib.add, 0, 0, 2**64)
        self.refuses("float", lib.add, 1.0, 0, 0)
        self.refuses("takes 3 arguments", lib.add, 1, 2, 3, 4)
        self.refuses("out of range for i32", s.Point, 2**31)
        self.refuses("out of range for an address", lib.same, 2**64)
        self.assertEqual((lib.same(2**64 - 1), lib.same(None)), (2**64 - 1, None))

    def test_values_that_rust_forbids(self) -> None:
        self.assertIs(lib.is_upper(ord("É"), -1), True)
        self.refuses("55296 is not a valid char", lib.is_upper, 0xD800, 1)
        self.refuses("0 is not a valid NonZero<i16>", lib.is_upper, 65, 0)
        self.assertIs(lib.other(s.Color.Red), s.Color.None_)
        self.refuses("2 is not a valid Color", lib.other, 2)
        self.refuses("not None", lib.shift, None, 1)
        self.refuses("null", lib.shift, ctypes.POINTER(s.Point)(), 1)
        self.refuses("not Word", lib.shift, s.Word(), 1)
        self.refuses("only the library", s.Counter)

    def test_records(self) -> None:
        point = lib.flip(s.Point(x=3, y=0.25))
        lib.shift(point, None)
        lib.shift(ctypes.byref(point), 10)
        lib.shift(ctypes.pointer(point), ctypes.c_int32(100))
        self.assertEqual(repr(point), "Point(x=108, y=-0.25)")
        self.assertRaises(AttributeError, setattr, point, "z", 1)
        word = s.Word(bytes=[1, 1, 1, 1])
        self.assertEqual(word.whole, 0x01010101)
        self.refuses("256 is out of range", word.bytes.__setitem__, 0, 256)
        self.refuses("4 elements, and not 5", s.Word, 0, [0] * 5)

    def test_enums_with_fields(self) -> None:
        shape = lib.grow(s.Shape(s.Shape_Empty))
        self.assertEqual((shape.tag, shape.payload.circle), (s.Shape_Circle, 1.5))
        shape.payload.circle = 4.0
        self.assertEqual((lib.grow(shape).payload.rectangle.width), 4)

    def test_wide_and_aligned(self) -> None:
        for line in [s.Line(2**100, "abc") for _ in range(20)]:
            self.assertEqual(ctypes.addressof(line) % 64, 0)
            lib.double_(line)
            self.assertEqual((line.total, str(line.name)), (2**101, "abc"))
        self.refuses("out of range for u128", s.Line, 2**128)
        self.refuses("8 elements", s.Line, 0, "12345678")
        self.assertFalse(hasattr(lib, "widen") or hasattr(lib, "low_byte"))

    def test_borrowed_text(self) -> None:
        self.assertEqual([lib.length(it) for it in ("abc", "é", b"ab", None)], [3, 2, 2, -1])
        self.refuses("NUL.* at byte 1", lib.length, "a\0b")
        self.refuses("NUL", lib.length, b"a\0b")
        self.refuses("must end in a NUL", lib.length, ctypes.create_string_buffer(b"ab", 2))
        self.assertEqual(lib.first_word("é\0" * 500 + " b"), "é\0" * 500)
        self.refuses("utf-8", lib.first_word, b"\xff")
        label = s.Label(text="x" * 50 + str(7), twice=lambda n: 2 * n)
        gc.collect()
        self.assertEqual((lib.measure(label), label.text[-2:]), (102, "x7"))
        self.refuses("out of range for u8", label.twice or int, 256)

    def test_slices(self) -> None:
        self.assertEqual((lib.sum([1, 65535]), lib.sum([]), lib.sum(range(4))), (65536, 0, 6))
        self.refuses("65536 is out of range", lib.sum, [65536])
        self.assertEqual([lib.zeroes(it) for it in (b"a\0\0", b"", bytearray(3))], [2, 0, 3])
        self.assertEqual(lib.product(b"\2\3"), 6)
        self.refuses("0 is out of range for NonZero<u8>", lib.product, b"\2\0")
        rest = lib.rest(range(1000))
        lib.sum([7] * 1000)
        self.assertEqual((list(rest), rest[-1], lib.sum(rest)), ([*range(1, 1000)], 999, 499500))
        self.assertRaises(IndexError, rest.__getitem__, 999)
        buffer, numbers = bytearray(b"abc"), [1, 2]
        lib.reverse(buffer)
        lib.reverse(numbers)
        self.assertEqual((buffer, numbers), (b"cba", [2, 1]))
        self.refuses("not writable", lib.reverse, b"abc")

    def test_owned_text(self) -> None:
        greeting = lib.greet("é")
        self.assertEqual(str(lib.shout(greeting)).rstrip("-"), "HELLO, É")
        self.assertEqual(str(greeting), "")
        words = lib.words(lib.shout("a bc"))
        self.assertEqual([str(word) for word in words], ["A", "BC"])
        self.refuses("NUL", lib.words, "a\0")
        with s.AbiString() as out, s.AbiString() as other:
            lib.join(words, out)
            lib.join(["x", lib.words("y")[0], "z"], other)
            self.assertEqual((out, other), ("ABC", "xyz"))
        self.assertEqual((list(words), list(lib.squares([2, 3]))), ([], [4, 9]))

    def test_an_owner_has_no_twin(self) -> None:
        text, words = lib.shout("a"), lib.words("a b")
        for owner in (text, words, lib.greet(""), lib.counter_new(0), lib.named("a"), lib.voice()):
            self.refuses("would free its memory again", copy.copy, owner)
        self.refuses("given twice", lib.is_same, text, text)
        self.refuses("given twice", lib.join, [words[0], words[0]], s.AbiString())
        self.assertEqual(
            (f"{words[0]:>2}", bool(words[0]), bool(s.AbiString())), (" a", True, False)
        )
        self.assertIs(lib.is_same(text, "A"), True)

    def test_handles_are_freed_once(self) -> None:
        counter = lib.counter_new(5)
        self.assertEqual([lib.counter_next(counter), lib.counter_next(counter)], [6, 7])
        self.refuses("out of range", lib.counter_end, counter, 256)
        self.assertEqual(lib.counter_end(counter, 1), 8)
        self.refuses("freed or moved", lib.counter_next, counter)
        self.refuses("freed or moved", lib.counter_end, counter, 1)
        with lib.counter_new(0) as counter:
            self.assertEqual(lib.live(), 1)
        counter.close()
        plain = lib.plain_new()
        lib.plain_free(plain)
        self.refuses("freed or moved", lib.plain_free, plain)

    def test_a_part_keeps_its_owner(self) -> None:
        value, pointer = lib.counter_value(lib.counter_new(9)), lib.counter_new(0).ptr
        assert pointer is not None
        self.assertEqual((lib.live(), value[0], lib.counter_next(pointer)), (2, 9, 1))
        name = lib.named("abc").payload.ok.name
        self.assertEqual((lib.live(), str(name)), (3, "abc"))
        self.assertIs(lib.named("").payload.err, s.Color.Red)

    def test_a_field_frees_what_it_held(self) -> None:
        named = s.Named("a", lib.counter_new(1))
        named.counter = lib.counter_new(2)
        self.assertEqual((lib.live(), lib.counter_next(named.counter)), (1, 3))

    def test_callbacks_live_while_they_may_be_called(self) -> None:
        def listener(value: int) -> int:
            return value + 1

        seen = weakref.ref(listener)
        lib.listen(listener)
        lib.hook(lambda value: value * 10)
        del listener
        gc.collect()
        self.assertIsNotNone(seen())
        self.assertEqual(lib.fire(1), 20)
        self.assertIsNone(seen())
        adder = lib.adder(4)
        self.assertEqual((adder(1), lib.live()), (5, 1))
        lib.listen(adder)
        self.assertEqual(lib.fire(2), 6)

    def test_a_callback_that_fails_gives_zero(self) -> None:
        lib.listen(lambda value: -value)
        with contextlib.redirect_stderr(io.StringIO()) as errors:
            self.assertEqual(lib.fire(1), 0)
        self.assertIn("-1 is out of range for u32", errors.getvalue())

    def test_interfaces_that_grow(self) -> None:
        self.assertEqual(lib.gain(s.Options(rate=1, gain=2), s.Wave.Saw), s.Wave.Saw)
        self.assertEqual(lib.gain(s.Options(rate=1, gain=2), 40), 40)
        self.assertEqual(lib.gain(s.Options(rate=1), 40), s.Wave.Sine)
        voice = lib.voice()
        self.assertEqual((voice.play(2), lib.play(voice), lib.live()), (2, 3, 1))
        self.refuses("out of range", voice.finish, 256)
        self.assertEqual((voice.finish(1), lib.live()), (4, 0))
        self.assertFalse(hasattr(voice, "play") or hasattr(lib.voice(), "other"))
        self.refuses("a live object", lib.play, voice)

    def test_a_million_strings_leave_memory_steady(self) -> None:
        def peak_after(count: int) -> int:
            for _ in range(count):
                lib.greet("you")
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

        # In KiB. The strings have 200 MB in all.
        self.assertLess(-peak_after(1000) + peak_after(1_000_000), 2048)


unittest.main()
