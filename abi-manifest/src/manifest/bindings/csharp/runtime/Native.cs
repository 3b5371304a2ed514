namespace Runtime
{
    using System;
    using System.Collections.Concurrent;
    using System.IO;
    using System.Runtime.InteropServices;
    using System.Text;

    /// <summary>What generated code shares.</summary>
    static unsafe class Native
    {
        static class Glibc
        {
            [DllImport("libdl.so.2")] public static extern IntPtr dlopen(byte[] path, int flags);
            [DllImport("libdl.so.2")] public static extern IntPtr dlsym(IntPtr library, byte[] symbol);
            [DllImport("libdl.so.2")] public static extern byte* dlerror();
        }

        static class Posix
        {
            [DllImport("libc")] public static extern IntPtr dlopen(byte[] path, int flags);
            [DllImport("libc")] public static extern IntPtr dlsym(IntPtr library, byte[] symbol);
            [DllImport("libc")] public static extern byte* dlerror();
        }

        static class Windows
        {
            [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
            public static extern IntPtr LoadLibraryW(string path);
            [DllImport("kernel32")] public static extern IntPtr GetProcAddress(IntPtr library, byte[] symbol);
        }

        [UnmanagedFunctionPointer(CallingConvention.Cdecl)] delegate void* Allocator(UIntPtr size);
        [UnmanagedFunctionPointer(CallingConvention.Cdecl)] delegate void Freer(void* first, UIntPtr second, UIntPtr third);

        static readonly UTF8Encoding strict = new UTF8Encoding(false, true);
        static readonly bool isWindows = Environment.OSVersion.Platform == PlatformID.Win32NT;
        static readonly bool isGlibc = !isWindows && HasGlibc();
        static readonly IntPtr cLibrary = OpenUnchecked(isWindows ? "ucrtbase" : null);
        static readonly Allocator malloc = Function<Allocator>(Symbol(cLibrary, "malloc"));
        static readonly ConcurrentDictionary<Tuple<Type, Delegate>, Delegate> callbacks = new ConcurrentDictionary<Tuple<Type, Delegate>, Delegate>();
        static readonly Freer letGo = (handle, second, third) => GCHandle.FromIntPtr((IntPtr)handle).Free();

        /// <summary>C's <c>free</c>, which ignores any further arguments.</summary>
        public static readonly IntPtr FreeFunction = Symbol(cLibrary, "free");

        /// <summary>A function that undoes <see cref="Hold"/>.</summary>
        public static readonly IntPtr LetGoFunction = Marshal.GetFunctionPointerForDelegate(letGo);

        /// <summary>Asking also binds <c>dlerror</c>, which later would clear the message.</summary>
        static bool HasGlibc()
        {
            try { Glibc.dlerror(); return true; }
            catch (DllNotFoundException) { Posix.dlerror(); return false; }
        }

        static IntPtr OpenUnchecked(string path)
        {
            const int now = 2;
            byte[] name = path == null ? null : Terminated(path);
            IntPtr library = isWindows ? Windows.LoadLibraryW(path) : isGlibc ? Glibc.dlopen(name, now) : Posix.dlopen(name, now);
            if (library != IntPtr.Zero) return library;
            string cause = isWindows ? "error " + Marshal.GetLastWin32Error() : Text(isGlibc ? Glibc.dlerror() : Posix.dlerror());
            throw new DllNotFoundException($"cannot load {path}: {cause}");
        }

        public static IntPtr Open(string path, string manifest)
        {
            // With a bare name, the loader would search for another file than the one that was checked.
            path = Path.GetFullPath(path);
            Drift.Check(path, manifest);
            return OpenUnchecked(path);
        }

        public static IntPtr Symbol(IntPtr library, string symbol, bool isOptional = false)
        {
            byte[] name = Terminated(symbol);
            IntPtr address = isWindows ? Windows.GetProcAddress(library, name) : isGlibc ? Glibc.dlsym(library, name) : Posix.dlsym(library, name);
            if (address != IntPtr.Zero || isOptional) return address;
            throw new AbiMismatch($"the library lacks an export that its manifest lists: {symbol}");
        }

        public static void CheckTarget(int pointerBits, bool isLittleEndian)
        {
            if (IntPtr.Size * 8 == pointerBits && BitConverter.IsLittleEndian == isLittleEndian) return;
            string order = isLittleEndian ? "little" : "big";
            throw new AbiMismatch($"these bindings are for {pointerBits}-bit {order}-endian programs, and this is not one");
        }

        /// <summary><paramref name="fields"/> has names, each followed by its offset in Rust.</summary>
        public static void CheckLayout(Type type, int size, long inRust, params object[] fields)
        {
            for (int at = 0; at < fields.Length; at += 2)
            {
                long offset = (long)Marshal.OffsetOf(type, (string)fields[at]);
                if (offset != Convert.ToInt64(fields[at + 1]))
                    throw new AbiMismatch($"{type.Name}.{fields[at]} is at {fields[at + 1]} in Rust, but at {offset} here");
            }
            if (size != inRust) throw new AbiMismatch($"{type.Name} has {inRust} bytes in Rust, but {size} here");
        }

        static class Known<T> where T : class
        {
            public static readonly ConcurrentDictionary<IntPtr, T> Functions = new ConcurrentDictionary<IntPtr, T>();
        }

        public static T Function<T>(IntPtr address) where T : class
        {
            if (address == IntPtr.Zero) throw new InvalidOperationException("the function is null, or the library lacks it");
            return Known<T>.Functions.GetOrAdd(address, it => Marshal.GetDelegateForFunctionPointer(it, typeof(T)) as T);
        }

        /// <summary>The library may call a bare function pointer at any time, so each is kept for ever.</summary>
        public static IntPtr Callback(Delegate callback, Delegate wrapper) =>
            Marshal.GetFunctionPointerForDelegate(callbacks.GetOrAdd(Tuple.Create(wrapper.GetType(), callback), wrapper));

        /// <summary>Nothing may unwind into the library. A callback that can fail gives it zero.</summary>
        public static void Report(Exception error, bool canFail)
        {
            Console.Error.WriteLine(error);
            if (!canFail) Environment.FailFast("The callback has no result to give the library.");
        }

        public static void* Hold(object value) => (void*)GCHandle.ToIntPtr(GCHandle.Alloc(NotNull(value)));

        public static object Held(void* handle) => GCHandle.FromIntPtr((IntPtr)handle).Target;

        public static T NotNull<T>(T value) where T : class
        {
            if (value == null) throw new ArgumentNullException(nameof(value));
            return value;
        }

        public static void* NotNull(void* pointer)
        {
            if (pointer == null) throw new ArgumentNullException(nameof(pointer), "the pointer is null, or its value has been freed or moved");
            return pointer;
        }

        public static T Valid<T>(bool isValid, T value, string type)
        {
            if (!isValid) throw new ArgumentOutOfRangeException(nameof(value), $"{value} is not a valid {type}");
            return value;
        }

        public static T Variant<T>(T value) => Valid(Enum.IsDefined(typeof(T), value), value, typeof(T).Name);

        public static byte[] Utf8(string text) => strict.GetBytes(NotNull(text));

        public static byte[] Terminated(string text)
        {
            int at = text.IndexOf('\0');
            if (at >= 0) throw new ArgumentException($"a C string cannot hold a NUL, and this has one at {at}");
            return Utf8(text + "\0");
        }

        public static string Text(byte* start, ulong length) =>
            length == 0 ? "" : Encoding.UTF8.GetString(start, checked((int)length));

        public static string Text(byte* start)
        {
            if (start == null) return null;
            ulong length = 0;
            while (start[length] != 0) length++;
            return Text(start, length);
        }

        public static void* Allocate(long size)
        {
            void* block = malloc((UIntPtr)(ulong)Math.Max(size, 1));
            if (block == null) throw new OutOfMemoryException();
            return block;
        }

        public static byte* Copy(byte[] bytes)
        {
            void* block = Allocate(bytes.Length);
            Marshal.Copy(bytes, 0, (IntPtr)block, bytes.Length);
            return (byte*)block;
        }

        /// <summary>Calls a function that frees, unless it is null. It ignores the arguments that it lacks.</summary>
        public static void Release(IntPtr function, void* first, UIntPtr second = default(UIntPtr), UIntPtr third = default(UIntPtr))
        {
            if (function != IntPtr.Zero) Function<Freer>(function)(first, second, third);
        }
    }
}
