/* This is both C11 and C++. From the root of the checkout:
 *
 *     cargo build --release -p abi-notes
 *     gcc examples/notes/client.c target/release/libnotes.a -o notes && ./notes
 */
#include "notes.h"
#include <stdio.h>
#include <stdlib.h>

static void print_error(void) {
    char *message = notes_error();
    printf("error: %s\n", message);
    free(message);
}

static void add(notes_Book *book, const char *text, notes_Marks marks) {
    size_t page;
    if (notes_book_add(book, text, marks, &page)) printf("added page %zu\n", page);
    else print_error();
}

static bool count_bytes(void *total, AbiStr text, notes_Marks marks) {
    if (!(marks & NOTES_DONE)) *(size_t *)total += text.len;
    return true;
}

int main(void) {
    AbiBox_notes_Book book = notes_book_new();
    printf("%s holds %zu\n", NOTES_TITLE, (size_t)NOTES_CAPACITY);
    add(book.ptr, "buy bread", NOTES_URGENT);
    add(book.ptr, "mend the gate", NOTES_URGENT | NOTES_DONE);
    add(book.ptr, "read", 0);
    add(book.ptr, NULL, 0);
    add(book.ptr, "caf\xe9!", 0);

    AbiVec_AbiString urgent = notes_book_marked(book.ptr, NOTES_URGENT);
    for (size_t at = 0; at < urgent.len; at++)
        printf("urgent: %.*s\n", (int)urgent.ptr[at].len, urgent.ptr[at].ptr);
    AbiVec_AbiString_free(&urgent);

    size_t total = 0;
    notes_Visitor visitor = {count_bytes, &total, NULL};
    if (notes_book_visit(book.ptr, visitor)) printf("%zu bytes left to do\n", total);

    /* The second of these panics in Rust, and the program goes on. */
    for (size_t page = 2; page < 4; page++) {
        AbiString text = notes_book_page(book.ptr, page);
        if (text.len) printf("page %zu: %.*s\n", page, (int)text.len, text.ptr);
        else print_error();
        AbiString_free(&text);
    }
    AbiBox_notes_Book_free(&book);
    return 0;
}
