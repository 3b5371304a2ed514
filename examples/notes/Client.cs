// Does what client.c does. From the root of the checkout:
//
//     cargo build --release -p abi-notes -p abi-cli
//     target/release/abi bindings --lang csharp target/release/libnotes.so > target/Notes.cs
//     mcs -unsafe -out:target/notes.exe examples/notes/Client.cs target/Notes.cs
//     mono target/notes.exe target/release/libnotes.so

using System;
using System.Text;
using NotesAbi;

static unsafe class Client
{
    static Library lib;

    static void Add(notes_Book* book, string text, notes_Marks marks)
    {
        ulong page;
        bool isAdded = lib.notes_book_add(book, text, marks, &page);
        Console.WriteLine(isAdded ? $"added page {page}" : $"error: {lib.notes_error()}");
    }

    static void Main(string[] arguments)
    {
        lib = Library.Load(arguments[0]);
        Console.WriteLine($"{Constants.NOTES_TITLE} holds {Constants.NOTES_CAPACITY}");
        using (var owner = lib.notes_book_new())
        {
            notes_Book* book = owner.Value.ptr;
            Add(book, "buy bread", notes_Marks.URGENT);
            Add(book, "mend the gate", notes_Marks.URGENT | notes_Marks.DONE);
            Add(book, "read", 0);
            Add(book, null, 0);

            using (var urgent = lib.notes_book_marked(book, notes_Marks.URGENT))
            {
                for (ulong at = 0; at < urgent.Value.len; at++)
                    Console.WriteLine("urgent: " + urgent.Value.ptr[at].ToString());
            }

            int total = 0;
            bool isWhole = lib.notes_book_visit(book, (text, marks) =>
            {
                if (!marks.HasFlag(notes_Marks.DONE)) total += Encoding.UTF8.GetByteCount(text);
                return true;
            });
            if (isWhole) Console.WriteLine($"{total} bytes left to do");

            // The second of these panics in Rust, and the program goes on.
            for (ulong page = 2; page < 4; page++)
            {
                string text = lib.notes_book_page(book, page);
                Console.WriteLine(text != "" ? $"page {page}: {text}" : $"error: {lib.notes_error()}");
            }
        }
    }
}
