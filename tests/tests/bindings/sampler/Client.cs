// Calls each function of the sampler, rightly and wrongly.

using System;
using System.Linq;
using System.Runtime.CompilerServices;
using System.Threading;
using SamplerAbi;

static unsafe class Client
{
    static Library lib;

    static void Same<T>(T actual, T expected, [CallerLineNumber] int line = 0)
    {
        if (!Equals(actual, expected)) throw new Exception($"line {line}: {actual} is not {expected}");
    }

    static void Throws<T>(Action action, [CallerLineNumber] int line = 0) where T : Exception
    {
        try { action(); } catch (T) { return; }
        throw new Exception($"line {line}: no {typeof(T).Name}");
    }

    static void Main(string[] arguments)
    {
        lib = Library.Load(arguments[0]);
        foreach (Action test in new Action[] { Values, Records, Text, Arrays, Handles, Callbacks, Memory })
        {
            test();
            Same(lib.live(), 0ul);
        }
    }

    static void Values()
    {
        Same(Constants.LIMIT, 4000000000u);
        Same(Constants.LEAST, long.MinValue);
        Same(Constants.THIRD, 1f / 3f);
        Same(Constants.TITLE, "a \"title\" \\ é");
        Same(Constants.ORIGIN.y, 0.5);
        Same(Constants.FAVORITE, Color.None);
        Same(Constants.PRIMES[2], (byte)5);
        Same(lib.UNIT->x + *lib.CALLS, 4L);
        Same(lib.add(255, -256, ulong.MaxValue), ulong.MaxValue - 1);
        Same(lib.is_upper('É', -1), true);
        Same(lib.other(Color.Red), Color.None);
        Throws<ArgumentOutOfRangeException>(() => lib.is_upper(0xD800, 1));
        Throws<ArgumentOutOfRangeException>(() => lib.is_upper('A', 0));
        Throws<ArgumentOutOfRangeException>(() => lib.other((Color)2));
        Throws<ArgumentOutOfRangeException>(() => Same(Constants.PRIMES[3], (byte)0));
        Throws<ArgumentNullException>(() => lib.shift(null, null));
    }

    static void Records()
    {
        Point point = lib.flip(new Point { x = 3, y = 0.25 });
        lib.shift(&point, null);
        Same(point.x + point.y, -2.25);
        Shape shape = lib.grow(new Shape { tag = Shape_Tag.Empty });
        Same(shape.payload.circle, 1.5);
        Same(lib.grow(shape).payload.rectangle.height, 9u);
        Same(lib.low_byte(new Word { whole = 0x0507 }), (byte)7);
    }

    static void Text()
    {
        Same(lib.length("é") + lib.length(null), 1L);
        Throws<ArgumentException>(() => lib.length("a\0b"));
        Throws<ArgumentException>(() => lib.greet("\ud800"));
        Same(lib.first_word("é\0x y"), "é\0x");
        Same(lib.shout(lib.greet("é")).TrimEnd('-'), "HELLO, É");
        using (var words = lib.words("a bc"))
        {
            Same(words.Value.ptr[1].ToString(), "bc");
            AbiString joined;
            lib.join(words, &joined);
            Same(joined.Take(), "abc");
        }
        using (var loan = new SamplerAbi.Runtime.Loan())
        {
            var label = new Label { text = AbiStr.From("abc", loan), twice = fn1_u8_u8.From(n => (byte)(2 * n)) };
            Same(lib.measure(&label), (byte)6);
            Same(label.twice.Invoke(4), (byte)8);
        }
    }

    static void Arrays()
    {
        Same(lib.sum(new ushort[] { 1, 65535 }) + lib.sum(new ushort[0]), 65536u);
        Same(string.Join(",", lib.rest(new ushort[] { 1, 2, 3 })), "2,3");
        byte[] bytes = { 1, 2 };
        lib.reverse(bytes);
        Same(bytes[0], (byte)2);
        Same(lib.squares(new uint[] { 2, 3 }).SequenceEqual(new uint[] { 4, 9 }), true);
    }

    static void Handles()
    {
        using (var counter = lib.counter_new(5))
        {
            Throws<ArgumentOutOfRangeException>(() => lib.counter_end_as(counter, (Color)2));
            Same(lib.counter_next(counter.Value.ptr), 6ul);
            Same(lib.counter_end(counter, 1), 7ul);
            Throws<ArgumentNullException>(() => lib.counter_next(counter.Value.ptr));
            Throws<ObjectDisposedException>(() => lib.counter_end(counter, 1));
        }
        using (var named = lib.named("abc"))
        {
            Same(named.Value.payload.ok.name.ToString() + lib.live(), "abc1");
        }
        using (var error = lib.named("")) Same(error.Value.payload.err, Color.Red);
        lib.plain_free(lib.plain_new());
        using (var voice = lib.voice()) Same(voice.Value.vtable->play.Invoke(voice.Value.data, 2), 2ul);
        var options = new Options { gain = 2 };
        Same(lib.gain(&options, (Wave)40), (Wave)40);
    }

    static void Callbacks()
    {
        // On a thread of its own, so that no stack still has the delegates.
        WeakReference seen = null;
        var thread = new Thread(() =>
        {
            uint[] amounts = { 1, 10 };
            seen = new WeakReference(amounts);
            lib.listen(value => value + amounts[0]);
            lib.hook(value => value * 10);
            GC.Collect();
            Same(lib.fire(1), 20u);
        });
        thread.Start();
        thread.Join();
        GC.Collect();
        Same(seen.IsAlive, false);
        lib.listen(value => { throw new InvalidOperationException("meant"); });
        Same(lib.fire(1), 0u);
        using (var adder = lib.adder(4)) Same(adder.Value.call.Invoke(adder.Value.user_data, 1), 5u);
    }

    static long ResidentPages() => long.Parse(System.IO.File.ReadAllText("/proc/self/statm").Split(' ')[1]);

    static void Memory()
    {
        for (int count = 0; count < 100000; count++) lib.greet("you");
        long before = ResidentPages();
        for (int count = 0; count < 1000000; count++) lib.greet("you");
        // The strings have 200 MB in all.
        Same((ResidentPages() - before) * Environment.SystemPageSize < 16 << 20, true);
    }
}
