/*
 * The notes ABI, version 1. Generated: do not edit.
 *
 * A book of notes, each of one page.
 */

#ifndef NOTES_ABI_H
#define NOTES_ABI_H 0xd6271b2ccbd5f86eu

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ABI_C_OR_CXX
#ifdef __cplusplus
#define ABI_C_OR_CXX(c, cxx) cxx
#else
#define ABI_C_OR_CXX(c, cxx) c
#endif
#endif

#ifndef ABI_ASSERT
#define ABI_ASSERT ABI_C_OR_CXX(_Static_assert, static_assert)
#endif

#ifndef ABI_ASSERT_LAYOUT
#define ABI_ASSERT_LAYOUT(type, size, align) \
    ABI_ASSERT(sizeof(type) == (size), "the size of " #type " is " #size " in Rust"); \
    ABI_ASSERT(ABI_C_OR_CXX(_Alignof, alignof)(type) == (align), \
               "the alignment of " #type " is " #align " in Rust")
#endif

#ifndef ABI_ASSERT_OFFSET
#define ABI_ASSERT_OFFSET(type, field, offset) \
    ABI_ASSERT(offsetof(type, field) == (offset), #type "." #field " is at " #offset " in Rust")
#endif

#ifndef ABI_MUST_USE
#ifdef _MSC_VER
#define ABI_MUST_USE
#else
#define ABI_MUST_USE __attribute__((__warn_unused_result__))
#endif
#endif

#ifndef ABI_MAYBE_UNUSED
#ifdef _MSC_VER
#define ABI_MAYBE_UNUSED
#else
#define ABI_MAYBE_UNUSED __attribute__((__unused__))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define NOTES_ABI_VERSION UINT32_C(1)
#define NOTES_ABI_HASH UINT64_C(0xd6271b2ccbd5f86e)

ABI_ASSERT(sizeof(void *) == 8, "notes has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "notes is little-endian"
#endif

/** The most notes that a book holds. */
#define NOTES_CAPACITY UINT64_C(1000)

/** The library's name. */
#define NOTES_TITLE "notes"

typedef struct AbiBox_notes_Book AbiBox_notes_Book;
typedef struct AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool;
typedef struct AbiStr AbiStr;
typedef struct AbiString AbiString;
typedef struct AbiVec_AbiString AbiVec_AbiString;

/** Holds notes in the order in which they were added. */
typedef struct notes_Book notes_Book;

#ifndef ABI_TYPE_AbiBox_notes_Book
#define ABI_TYPE_AbiBox_notes_Book 0x2d0401888c4f7abeu
/** An owned value. `ptr` is null once C has freed it, and Rust then panics if it is used. */
struct AbiBox_notes_Book {
    notes_Book *ptr;
    /** Frees the block, after destroying the value unless it was moved out. Null if there is nothing to free. */
    void (*release)(notes_Book *, bool);
};
ABI_ASSERT_LAYOUT(AbiBox_notes_Book, 16, 8);
ABI_ASSERT_OFFSET(AbiBox_notes_Book, ptr, 0);
ABI_ASSERT_OFFSET(AbiBox_notes_Book, release, 8);
#elif ABI_TYPE_AbiBox_notes_Book != 0x2d0401888c4f7abeu
#error "another header defines AbiBox_notes_Book differently"
#endif

#ifndef ABI_TYPE_AbiCStr
#define ABI_TYPE_AbiCStr 0xb4c22f223ce32040u
/** Borrowed text that ends in a NUL. */
typedef const char *AbiCStr;
#elif ABI_TYPE_AbiCStr != 0xb4c22f223ce32040u
#error "another header defines AbiCStr differently"
#endif
ABI_ASSERT_LAYOUT(AbiCStr, 8, 8);

#ifndef ABI_TYPE_AbiCString
#define ABI_TYPE_AbiCString 0x9c0b688092721f63u
/** Owned text that ends in a NUL. It comes from `malloc`, and its owner passes it to `free`. */
typedef char *AbiCString;
#elif ABI_TYPE_AbiCString != 0x9c0b688092721f63u
#error "another header defines AbiCString differently"
#endif
ABI_ASSERT_LAYOUT(AbiCString, 8, 8);

#ifndef ABI_TYPE_notes_Marks
#define ABI_TYPE_notes_Marks 0x546a9a9fda76729au
/** What is special about a note. */
typedef uint32_t notes_Marks;
#define NOTES_URGENT UINT32_C(1)
#define NOTES_DONE UINT32_C(2)
#elif ABI_TYPE_notes_Marks != 0x546a9a9fda76729au
#error "another header defines notes_Marks differently"
#endif

#ifndef ABI_TYPE_AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool
#define ABI_TYPE_AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool 0x3b5536011fe02597u
/** A function with its user data. It stays on the thread that made it. */
struct AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool {
    /** Takes `user_data` first. No two calls overlap. */
    bool (*call)(void *, AbiStr, notes_Marks);
    void *user_data;
    /** Called once, when the owner is done with the callback. May be null. */
    void (*release)(void *);
};
ABI_ASSERT_LAYOUT(AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool, 24, 8);
ABI_ASSERT_OFFSET(AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool, call, 0);
ABI_ASSERT_OFFSET(AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool, user_data, 8);
ABI_ASSERT_OFFSET(AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool, release, 16);
#elif ABI_TYPE_AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool != 0x3b5536011fe02597u
#error "another header defines AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool differently"
#endif

#ifndef ABI_TYPE_AbiStr
#define ABI_TYPE_AbiStr 0x6bfd3199731752a0u
/** Borrowed UTF-8 text, with no terminator. `ptr` may be null when `len` is 0. */
struct AbiStr {
    const char *ptr;
    size_t len;
};
ABI_ASSERT_LAYOUT(AbiStr, 16, 8);
ABI_ASSERT_OFFSET(AbiStr, ptr, 0);
ABI_ASSERT_OFFSET(AbiStr, len, 8);
#elif ABI_TYPE_AbiStr != 0x6bfd3199731752a0u
#error "another header defines AbiStr differently"
#endif

#ifndef ABI_TYPE_AbiString
#define ABI_TYPE_AbiString 0x96fe03271b02ee9fu
/** Owned UTF-8 text, with no terminator. `ptr` may be null when `len` is 0. */
struct AbiString {
    char *ptr;
    size_t len;
    /** Means something only to `release`. */
    size_t capacity;
    /** Frees the buffer. Null if there is nothing to free. */
    void (*release)(char *, size_t, size_t);
};
ABI_ASSERT_LAYOUT(AbiString, 32, 8);
ABI_ASSERT_OFFSET(AbiString, ptr, 0);
ABI_ASSERT_OFFSET(AbiString, len, 8);
ABI_ASSERT_OFFSET(AbiString, capacity, 16);
ABI_ASSERT_OFFSET(AbiString, release, 24);
#elif ABI_TYPE_AbiString != 0x96fe03271b02ee9fu
#error "another header defines AbiString differently"
#endif

#ifndef ABI_TYPE_AbiVec_AbiString
#define ABI_TYPE_AbiVec_AbiString 0x8a03bc2dc8e8b979u
/** Owned elements. `ptr` may be null when `len` is 0. */
struct AbiVec_AbiString {
    AbiString *ptr;
    size_t len;
    /** Means something only to `release`. */
    size_t capacity;
    /** Destroys the first `len` elements, and frees the buffer. Null if there is nothing to free. */
    void (*release)(AbiString *, size_t, size_t);
};
ABI_ASSERT_LAYOUT(AbiVec_AbiString, 32, 8);
ABI_ASSERT_OFFSET(AbiVec_AbiString, ptr, 0);
ABI_ASSERT_OFFSET(AbiVec_AbiString, len, 8);
ABI_ASSERT_OFFSET(AbiVec_AbiString, capacity, 16);
ABI_ASSERT_OFFSET(AbiVec_AbiString, release, 24);
#elif ABI_TYPE_AbiVec_AbiString != 0x8a03bc2dc8e8b979u
#error "another header defines AbiVec_AbiString differently"
#endif
ABI_ASSERT_LAYOUT(notes_Marks, 4, 4);

#ifndef ABI_TYPE_notes_Visitor
#define ABI_TYPE_notes_Visitor 0x479b4f94bbc07ee0u
/** Is shown a note, and returns whether to go on. */
typedef AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool notes_Visitor;
#elif ABI_TYPE_notes_Visitor != 0x479b4f94bbc07ee0u
#error "another header defines notes_Visitor differently"
#endif

#ifndef ABI_TYPE_AbiBox_notes_Book_free
#define ABI_TYPE_AbiBox_notes_Book_free 1
/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */
ABI_MAYBE_UNUSED static inline void AbiBox_notes_Book_free(AbiBox_notes_Book *value) {
    if (!value) return;
    AbiBox_notes_Book old = *value;
    value->ptr = 0;
    value->release = 0;
    if (old.release) old.release(old.ptr, true);
}
#endif

#ifndef ABI_TYPE_AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool_free
#define ABI_TYPE_AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool_free 1
/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */
ABI_MAYBE_UNUSED static inline void AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool_free(AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool *value) {
    if (!value) return;
    AbiCallback_fn3_ptr_void_AbiStr_notes_Marks_bool old = *value;
    value->call = 0;
    value->user_data = 0;
    value->release = 0;
    if (old.release) old.release(old.user_data);
}
#endif

#ifndef ABI_TYPE_AbiString_free
#define ABI_TYPE_AbiString_free 1
/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */
ABI_MAYBE_UNUSED static inline void AbiString_free(AbiString *value) {
    if (!value) return;
    AbiString old = *value;
    value->ptr = 0;
    value->len = 0;
    value->capacity = 0;
    value->release = 0;
    if (old.release) old.release(old.ptr, old.len, old.capacity);
}
#endif

#ifndef ABI_TYPE_AbiVec_AbiString_free
#define ABI_TYPE_AbiVec_AbiString_free 1
/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */
ABI_MAYBE_UNUSED static inline void AbiVec_AbiString_free(AbiVec_AbiString *value) {
    if (!value) return;
    AbiVec_AbiString old = *value;
    value->ptr = 0;
    value->len = 0;
    value->capacity = 0;
    value->release = 0;
    if (old.release) old.release(old.ptr, old.len, old.capacity);
}
#endif

#ifndef ABI_TYPE_notes_Visitor_free
#define ABI_TYPE_notes_Visitor_free 1
/** Frees what the value owns, and leaves it empty. Does nothing with NULL. */
ABI_MAYBE_UNUSED static inline void notes_Visitor_free(notes_Visitor *value) {
    if (!value) return;
    notes_Visitor old = *value;
    value->call = 0;
    value->user_data = 0;
    value->release = 0;
    if (old.release) old.release(old.user_data);
}
#endif

/** Adds a note, and gives its page. On failure, it returns false and sets the error. */
ABI_MUST_USE bool notes_book_add(notes_Book *self, AbiCStr text, notes_Marks marks, size_t *page);

/** Copies the notes that have all of these marks. */
AbiVec_AbiString notes_book_marked(const notes_Book *self, notes_Marks marks);

/** Makes an empty book. */
AbiBox_notes_Book notes_book_new(void);

/** Copies a note. For a page that is not there, it gives no text and sets the error. */
AbiString notes_book_page(const notes_Book *self, size_t page);

/** Shows each note in turn, and returns whether it reached the end. */
bool notes_book_visit(const notes_Book *self, notes_Visitor visitor);

/** Copies the message of this thread's last error, if it has had one. Pass it to `free`. */
AbiCString notes_error(void);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef NOTES_ABI_VERSION
#define NOTES_ABI_VERSION 1u
#undef NOTES_ABI_HASH
#define NOTES_ABI_HASH 0xd6271b2ccbd5f86eull
#undef NOTES_CAPACITY
#define NOTES_CAPACITY 1000ull
#undef NOTES_URGENT
#define NOTES_URGENT 1u
#undef NOTES_DONE
#define NOTES_DONE 2u
#endif

#ifdef __cplusplus
}
#endif

#elif NOTES_ABI_H != 0xd6271b2ccbd5f86eu
#error "a different header with the guard NOTES_ABI_H is already included"
#endif /* NOTES_ABI_H */
