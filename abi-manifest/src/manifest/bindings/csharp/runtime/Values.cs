namespace Runtime
{
    using System;
    using System.Collections.Generic;
    using System.Runtime.InteropServices;

    /// <summary>A <c>bool</c> of one byte.</summary>
    public struct Bool
    {
        byte value;

        /// <summary>Converts.</summary>
        public static implicit operator bool(Bool it) => it.value != 0;

        /// <summary>Converts.</summary>
        public static implicit operator Bool(bool it) => new Bool { value = it ? (byte)1 : (byte)0 };
    }

    /// <summary>A 128-bit integer, as its halves in the order of memory.</summary>
    public struct Int128Bits
    {
        /// <summary>One half.</summary>
        public ulong First, Second;
    }

    /// <summary>
    /// Holds a value until it is disposed of, or given to the library. It has no finalizer, which
    /// would free the value on another thread.
    /// </summary>
    public sealed class Owned<T> : IDisposable where T : struct, IDisposable
    {
        /// <summary>All zeroes once it has been freed or given away. Do not free a copy.</summary>
        public T Value;

        bool isGone;

        /// <summary>Takes over a value.</summary>
        public Owned(T value) { Value = value; }

        /// <summary>Gives up the value.</summary>
        public T Take()
        {
            if (isGone) throw new ObjectDisposedException(typeof(T).Name, "it has been freed or moved");
            T value = Value;
            Value = default(T);
            isGone = true;
            return value;
        }

        /// <summary>Frees the value, if it is still here.</summary>
        public void Dispose() { if (!isGone) Take().Dispose(); }
    }

    /// <summary>Keeps arrays and strings in place for the library, until it is disposed of.</summary>
    public sealed unsafe class Loan : IDisposable
    {
        readonly List<GCHandle> pins = new List<GCHandle>();

        /// <summary>The address of the first element.</summary>
        public void* Pin(Array array)
        {
            if (array == null) throw new ArgumentNullException(nameof(array));
            pins.Add(GCHandle.Alloc(array.Length == 0 ? new ulong[1] : array, GCHandleType.Pinned));
            return (void*)pins[pins.Count - 1].AddrOfPinnedObject();
        }

        /// <summary>The text as UTF-8 that ends in a NUL, or null for null.</summary>
        public byte* CString(string text) => text == null ? null : (byte*)Pin(Native.Terminated(text));

        /// <summary>Ends the loan.</summary>
        public void Dispose()
        {
            pins.ForEach(pin => pin.Free());
            pins.Clear();
        }
    }
}
