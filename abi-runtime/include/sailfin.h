/*
 * The sailfin ABI, version 1. Generated: do not edit.
 *
 * The runtime that modules compiled by Sailfin link against.
 */

#ifndef SAILFIN_ABI_H
#define SAILFIN_ABI_H 0x6325f67a1127b19bu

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

#ifndef ABI_NORETURN
#ifdef _MSC_VER
#define ABI_NORETURN __declspec(noreturn)
#else
#define ABI_NORETURN __attribute__((__noreturn__))
#endif
#endif

#ifndef ABI_RETURNS_TWICE
#define ABI_RETURNS_TWICE __attribute__((__returns_twice__))
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define SAILFIN_ABI_VERSION UINT32_C(1)
#define SAILFIN_ABI_HASH UINT64_C(0x6325f67a1127b19b)

ABI_ASSERT(sizeof(void *) == 8, "sailfin has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "sailfin is little-endian"
#endif

typedef struct SfnExceptionFrame SfnExceptionFrame;

/** A chain of pages to allocate from. */
typedef struct SfnArena SfnArena;

typedef struct SfnArenaMark SfnArenaMark;
typedef struct SfnArray SfnArray;
typedef struct SfnClosure SfnClosure;
typedef struct SfnDynamic SfnDynamic;
typedef struct SfnSlice SfnSlice;
typedef struct SfnString SfnString;

#ifndef ABI_TYPE_SfnExceptionFrame
#define ABI_TYPE_SfnExceptionFrame 0xced4b7ab88f16c4fu
/** What compiled code keeps for one `try`. */
struct SfnExceptionFrame {
    /** The frame that was innermost when this one was pushed. */
    SfnExceptionFrame *prev;
    /** The buffer that `setjmp` fills. */
    void *jmp_buf_addr;
    /** What was thrown. */
    char *message;
};
ABI_ASSERT_LAYOUT(SfnExceptionFrame, 24, 8);
ABI_ASSERT_OFFSET(SfnExceptionFrame, prev, 0);
ABI_ASSERT_OFFSET(SfnExceptionFrame, jmp_buf_addr, 8);
ABI_ASSERT_OFFSET(SfnExceptionFrame, message, 16);
#elif ABI_TYPE_SfnExceptionFrame != 0xced4b7ab88f16c4fu
#error "another header defines SfnExceptionFrame differently"
#endif

#ifndef ABI_TYPE_SfnArenaMark
#define ABI_TYPE_SfnArenaMark 0x3cae95e7caa5c9e0u
/** A position in an arena. */
struct SfnArenaMark {
    /** Identifies the page. It is not to be read through. */
    void *page;
    /** The bytes used in that page. */
    size_t used;
};
ABI_ASSERT_LAYOUT(SfnArenaMark, 16, 8);
ABI_ASSERT_OFFSET(SfnArenaMark, page, 0);
ABI_ASSERT_OFFSET(SfnArenaMark, used, 8);
#elif ABI_TYPE_SfnArenaMark != 0x3cae95e7caa5c9e0u
#error "another header defines SfnArenaMark differently"
#endif

#ifndef ABI_TYPE_SfnArray
#define ABI_TYPE_SfnArray 0x0fd367dbf0af39dfu
/** A growable array, whose element type is erased. */
struct SfnArray {
    /** The elements. */
    void *data;
    /** The number of elements. */
    int64_t len;
    /** The number of elements that there is room for. */
    int64_t cap;
};
ABI_ASSERT_LAYOUT(SfnArray, 24, 8);
ABI_ASSERT_OFFSET(SfnArray, data, 0);
ABI_ASSERT_OFFSET(SfnArray, len, 8);
ABI_ASSERT_OFFSET(SfnArray, cap, 16);
#elif ABI_TYPE_SfnArray != 0x0fd367dbf0af39dfu
#error "another header defines SfnArray differently"
#endif

#ifndef ABI_TYPE_SfnClosure
#define ABI_TYPE_SfnClosure 0xc6e3a4f3df08831cu
/** A function and its captures. It is called as `fn_ptr(env_ptr, arguments...)`. */
struct SfnClosure {
    /** The function, whose signature is erased. */
    void *fn_ptr;
    /** The captures, or null if there are none. */
    void *env_ptr;
};
ABI_ASSERT_LAYOUT(SfnClosure, 16, 8);
ABI_ASSERT_OFFSET(SfnClosure, fn_ptr, 0);
ABI_ASSERT_OFFSET(SfnClosure, env_ptr, 8);
#elif ABI_TYPE_SfnClosure != 0xc6e3a4f3df08831cu
#error "another header defines SfnClosure differently"
#endif

#ifndef ABI_TYPE_SfnDynamic
#define ABI_TYPE_SfnDynamic 0x394a449dc2d98aecu
/** A value of any type. */
struct SfnDynamic {
    /** Which type it is. The compiler assigns the numbers. */
    int64_t tag;
    /** A string, or in the first 8 bytes a scalar or a pointer. */
    uint8_t payload[16];
};
ABI_ASSERT_LAYOUT(SfnDynamic, 24, 8);
ABI_ASSERT_OFFSET(SfnDynamic, tag, 0);
ABI_ASSERT_OFFSET(SfnDynamic, payload, 8);
#elif ABI_TYPE_SfnDynamic != 0x394a449dc2d98aecu
#error "another header defines SfnDynamic differently"
#endif

#ifndef ABI_TYPE_SfnSlice
#define ABI_TYPE_SfnSlice 0x12305b6c232783b6u
/** A view of another aggregate's elements: the first two fields of an array. */
struct SfnSlice {
    /** The elements. */
    void *data;
    /** The number of elements. */
    int64_t len;
};
ABI_ASSERT_LAYOUT(SfnSlice, 16, 8);
ABI_ASSERT_OFFSET(SfnSlice, data, 0);
ABI_ASSERT_OFFSET(SfnSlice, len, 8);
#elif ABI_TYPE_SfnSlice != 0x12305b6c232783b6u
#error "another header defines SfnSlice differently"
#endif

#ifndef ABI_TYPE_SfnString
#define ABI_TYPE_SfnString 0x11b7776befaf11dfu
/** UTF-8 bytes, passed by value. Those that the runtime makes have a NUL after the last. */
struct SfnString {
    /** The bytes, or an immediate code point. */
    char *data;
    /** The number of bytes. */
    int64_t len;
};
ABI_ASSERT_LAYOUT(SfnString, 16, 8);
ABI_ASSERT_OFFSET(SfnString, data, 0);
ABI_ASSERT_OFFSET(SfnString, len, 8);
#elif ABI_TYPE_SfnString != 0x11b7776befaf11dfu
#error "another header defines SfnString differently"
#endif

/**
 * The slot whose address modules pass to the string functions. It holds the global arena from the
 * start, or with the arena off from the first concatenation.
 */
extern SfnArena *sfn_default_arena;

/**
 * A failed `assert`. Ends as `sailfin_runtime_raise_value_error` does, and does not print the
 * place. A null message means `assertion failed`.
 *
 * # Safety
 *
 * `message` is null, an immediate or a C string.
 */
ABI_NORETURN void runtime_assert_fail_fn(const char *file, double line, double column, const char *message);

/** The global arena's position, as `page_index * 2^32 + used`. With the arena off, 0. */
double sailfin_intrinsic_runtime_arena_mark(void);

/**
 * Rewinds the global arena to such a position. Ignored with the arena off, and for a number that
 * is no position in the used part.
 *
 * # Safety
 *
 * The blocks after that position are not used again, by any thread.
 */
void sailfin_intrinsic_runtime_arena_rewind(double position);

/** Allocates zeroed bytes, aligned to 8. Null if `size` is not positive, or memory runs out. */
void *sailfin_runtime_alloc_struct(int64_t size);

/**
 * A new array of the pointers in `argv`, the program's name included. Empty for a negative count
 * or a null vector. Null if memory runs out.
 *
 * # Safety
 *
 * `argv` is null or has `argc` elements.
 */
SfnArray *sailfin_runtime_argv_to_string_array(int32_t argc, char **argv);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
bool sailfin_runtime_await_bool(void *future);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
int64_t sailfin_runtime_await_int(void *future);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
double sailfin_runtime_await_number(void *future);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
void *sailfin_runtime_await_ptr(void *future);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
char *sailfin_runtime_await_string(void *future);

/**
 * Waits for the future's thread, frees the future, and returns its result, if the type has
 * one. Null gives zero.
 *
 * # Safety
 *
 * `future` is null, or was spawned with this type of result and is awaited only once.
 */
void sailfin_runtime_await_void(void *future);

/** Returns if `0 <= index < length`. Otherwise writes both to standard error, and aborts. */
void sailfin_runtime_bounds_check(int64_t index, int64_t length);

/**
 * Copies `count` bytes, which may overlap. Nothing happens if a pointer is null or `count` is not
 * positive.
 *
 * # Safety
 *
 * Each pointer is null or has `count` bytes.
 */
void sailfin_runtime_copy_bytes(void *to, const void *from, int64_t count);

/**
 * Frees a block with the arena off, and does nothing with it on.
 *
 * # Safety
 *
 * `block` is null or came from the current allocator, and is not used again.
 */
void sailfin_runtime_free(void *block);

/**
 * Prints as `sfn_print_info` unless `text` is null, and returns `text`.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
char *sailfin_runtime_log_execution(char *text);

/** Does nothing, and does not read `pointer`: the runtime never frees a value on its own. */
void sailfin_runtime_mark_persistent(void *pointer);

/**
 * Writes `message` and a newline to standard error. Null writes nothing.
 *
 * # Safety
 *
 * `message` is null, an immediate or a C string.
 */
void sailfin_runtime_panic_emit(const char *message);

/**
 * Writes `[value_error] `, the message and a newline to standard error, and aborts. It is no throw.
 *
 * # Safety
 *
 * `message` is null, an immediate or a C string.
 */
ABI_NORETURN void sailfin_runtime_raise_value_error(const char *message);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_bool(bool (*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_bool_ctx(bool (*function)(void *), void *context);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_int(int64_t (*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_int_ctx(int64_t (*function)(void *), void *context);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_number(double (*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_number_ctx(double (*function)(void *), void *context);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_ptr(void *(*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_ptr_ctx(void *(*function)(void *), void *context);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_string(char *(*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_string_ctx(char *(*function)(void *), void *context);

/**
 * Runs `function` on a new thread, and returns its future. Null if `function` is null, or
 * no thread can be started.
 *
 * # Safety
 *
 * Another thread may call `function`.
 */
void *sailfin_runtime_spawn_void(void (*function)(void));

/**
 * Runs `function(context)` on a new thread, and returns its future. Null if `function` is
 * null, or no thread can be started. The runtime never frees `context`.
 *
 * # Safety
 *
 * Another thread may call `function` with `context`.
 */
void *sailfin_runtime_spawn_void_ctx(void (*function)(void *), void *context);

/**
 * A new string of `a` and then `b`, where null is empty. Null, with a message, if memory runs out.
 *
 * # Safety
 *
 * Each is null, an immediate or a C string.
 */
char *sailfin_runtime_string_concat(const char *a, const char *b);

/** Returns the message that was thrown to a context, and clears it. Empty if there is none. */
char *sailfin_runtime_take_exception(void);

/**
 * Keeps the pointer `message`, and jumps to the innermost context without removing it. With no
 * context, prints the message and aborts.
 *
 * # Safety
 *
 * As for `sfn_throw`.
 */
ABI_NORETURN void sailfin_runtime_throw(char *message);

/**
 * Pushes a context, and stores its handle unless `out_handle` is null. Returns 0, and 1 after a
 * throw; the context is then still pushed.
 *
 * # Safety
 *
 * `out_handle` is null or valid. Rust must not call this.
 */
ABI_RETURNS_TWICE int32_t sailfin_runtime_try_enter(char **out_handle);

/**
 * Removes a context, from any depth. Null, and whatever is not a context that this thread is in,
 * are ignored.
 *
 * # Safety
 *
 * `handle` is not a frame that Rust pushed.
 */
void sailfin_runtime_try_leave(char *handle);

/**
 * Allocates bytes that are not zeroed. An `align` of 0 means 8. Null for a null arena, a `size` of
 * 0, an `align` that is no power of two, or no memory.
 *
 * # Safety
 *
 * `arena` is null or live.
 */
void *sfn_arena_alloc(SfnArena *arena, size_t size, size_t align);

/** Makes an arena and its first page. A `page_size` of 0 means 1 MiB. Null if memory runs out. */
SfnArena *sfn_arena_create(size_t page_size);

/**
 * Frees an arena and its pages. Null and the global arena are ignored.
 *
 * # Safety
 *
 * Neither the arena nor its blocks are used again.
 */
void sfn_arena_destroy(SfnArena *arena);

/** False if `SAILFIN_USE_ARENA` was empty, `0` or `false` when the program started. */
bool sfn_arena_enabled(void);

/** The arena of the process, with pages of 4 MiB. It works with the arena off too. */
SfnArena *sfn_arena_global(void);

/**
 * The current position. A null arena gives a null page.
 *
 * # Safety
 *
 * `arena` is null or live.
 */
SfnArenaMark sfn_arena_mark(SfnArena *arena);

/**
 * Grows a block: in place if it is the newest and there is room, and otherwise by a copy that
 * leaves the old one intact. A block never shrinks. Fails as `sfn_arena_alloc` does.
 *
 * # Safety
 *
 * `arena` is null or live, and `block` is null or holds `old_size` bytes.
 */
void *sfn_arena_realloc(SfnArena *arena, void *block, size_t old_size, size_t new_size, size_t align);

/**
 * Takes back every block, and keeps the pages.
 *
 * # Safety
 *
 * `arena` is null or live, and its blocks are not used again.
 */
void sfn_arena_reset(SfnArena *arena);

/**
 * Takes back the blocks after `mark`, and keeps their pages. A mark with a null page is ignored,
 * and so is one outside the used part of this arena.
 *
 * # Safety
 *
 * `arena` is null or live, and those blocks are not used again.
 */
void sfn_arena_rewind(SfnArena *arena, SfnArenaMark mark);

/**
 * Another name for `sfn_arena_alloc`.
 *
 * # Safety
 *
 * `arena` is null or live.
 */
void *sfn_arena_sfn_alloc(SfnArena *arena, size_t size, size_t align);

/** Another name for `sfn_arena_create`. */
SfnArena *sfn_arena_sfn_create(size_t page_size);

/**
 * Another name for `sfn_arena_destroy`.
 *
 * # Safety
 *
 * Neither the arena nor its blocks are used again.
 */
void sfn_arena_sfn_destroy(SfnArena *arena);

/**
 * Another name for `sfn_arena_realloc`.
 *
 * # Safety
 *
 * `arena` is null or live, and `block` is null or holds `old_size` bytes.
 */
void *sfn_arena_sfn_realloc(SfnArena *arena, void *block, size_t old_size, size_t new_size, size_t align);

/**
 * Another name for `sfn_arena_reset`.
 *
 * # Safety
 *
 * `arena` is null or live, and its blocks are not used again.
 */
void sfn_arena_sfn_reset(SfnArena *arena);

/**
 * A new array of the 8-byte elements of `a` and then `b`, where null is empty. Null if the size
 * overflows or memory runs out.
 *
 * # Safety
 *
 * Each is null, or has its length.
 */
SfnArray *sfn_array_concat(const SfnArray *a, const SfnArray *b);

/**
 * Adds an element to the array with these three fields, and returns it for the caller to fill.
 * Null, with nothing changed, if a pointer is null, `element_size` is not from 1 to 1048576, the
 * size overflows, or memory runs out.
 *
 * # Safety
 *
 * Each pointer is null or valid. `*data` is null, or holds `*cap` elements and came from the
 * current allocator.
 */
char *sfn_array_push_slot(void **data, int64_t *len, int64_t *cap, int64_t element_size);

/**
 * Adds the pointer `text` itself, and returns `array`; a null one is replaced by a new array. Null
 * if the size overflows or memory runs out.
 *
 * # Safety
 *
 * `array` is null, or has fields that `sfn_array_push_slot` accepts.
 */
SfnArray *sfn_array_push_string(SfnArray *array, char *text);

/**
 * What comes before the last slash of `exe`: `.` with no slash, `/` with only a leading one, and
 * an empty string for null. The result is never freed.
 *
 * # Safety
 *
 * `exe` is null, an immediate or a C string.
 */
char *sfn_binary_dir(const char *exe);

/** A frame on the heap, with a zeroed jump buffer. Null if memory runs out. */
SfnExceptionFrame *sfn_exception_alloc_frame(void);

/** The frame that a throw would reach, or null. */
SfnExceptionFrame *sfn_exception_frame_head(void);

/**
 * Frees such a frame and its buffer, after taking it off the chain. Null is ignored.
 *
 * # Safety
 *
 * `frame` is null or came from `sfn_exception_alloc_frame`, and is not used again.
 */
void sfn_exception_free_frame(SfnExceptionFrame *frame);

/**
 * Takes `frame` off the chain, from any depth. Null and a frame that is not on it are ignored.
 *
 * # Safety
 *
 * `frame` is not one that Rust pushed.
 */
void sfn_exception_pop_frame(SfnExceptionFrame *frame);

/**
 * Makes `frame` this thread's innermost handler, and writes its `prev`. Null aborts.
 *
 * # Safety
 *
 * `jmp_buf_addr` is set, and the function that owns the frame calls `setjmp` on it next.
 */
void sfn_exception_push_frame(SfnExceptionFrame *frame);

/** The path of the running executable, or an empty string. The result is never freed. */
char *sfn_exe_path(void);

/** A new string of the number in C's format `%.15g`. Null if memory runs out. */
char *sfn_number_to_str(double number);

/**
 * Writes the text and a newline to standard output, and flushes. Null writes nothing.
 *
 * # Safety
 *
 * `text.data` is null, an immediate or a C string. `text.len` is ignored.
 */
void sfn_print(SfnString text);

/**
 * Writes the text and a newline to standard error. Null writes nothing.
 *
 * # Safety
 *
 * `text.data` is null, an immediate or a C string. `text.len` is ignored.
 */
void sfn_print_err(SfnString text);

/**
 * Writes `[error] `, the text and a newline to standard error.
 *
 * # Safety
 *
 * `text.data` is null, an immediate or a C string. `text.len` is ignored.
 */
void sfn_print_error(SfnString text);

/**
 * Writes `[info] `, the text and a newline to standard output, and flushes.
 *
 * # Safety
 *
 * `text.data` is null, an immediate or a C string. `text.len` is ignored.
 */
void sfn_print_info(SfnString text);

/**
 * Writes `[warn] `, the text and a newline to standard error.
 *
 * # Safety
 *
 * `text.data` is null, an immediate or a C string. `text.len` is ignored.
 */
void sfn_print_warn(SfnString text);

/**
 * Does nothing. Modules call it on pointers that have no count, which nothing tells from those
 * that have one.
 */
void sfn_rc_release(void *pointer);

/**
 * Allocates a block with a count of 1 by `malloc`, and returns its payload, which is not zeroed.
 * `drop_fn` may be null. Null if `size` is negative or memory runs out.
 */
void *sfn_rc_sfn_alloc(int64_t size, void (*drop_fn)(void *));

/**
 * Gives up a reference. The last one calls the drop function with the payload, and frees the
 * block. Null is ignored.
 *
 * # Safety
 *
 * As for `sfn_rc_sfn_retain`. The drop function catches whatever it throws.
 */
void sfn_rc_sfn_release(void *payload);

/**
 * Adds a reference. Null is ignored.
 *
 * # Safety
 *
 * `payload` is null, or came from `sfn_rc_sfn_alloc` and the caller holds a reference to it.
 */
void sfn_rc_sfn_retain(void *payload);

/**
 * `SAILFIN_RUNTIME_ROOT` unless that is empty. Otherwise the real path of the nearest `runtime`
 * beside `exe` or up to two folders higher, or an empty string. The result is never freed.
 *
 * # Safety
 *
 * `exe` is null, an immediate or a C string.
 */
char *sfn_resolve_runtime_root(const char *exe);

/** Pauses this thread, and goes on pausing after a signal. Returns at once unless the time is positive. */
void sfn_sleep(double milliseconds);

/**
 * Appends `suffix`, in place where it can. Nothing changes if `target` is null or an immediate,
 * the suffix is empty, or memory runs out.
 *
 * # Safety
 *
 * As for `sfn_str_concat`, and `target` is null or valid. Another pointer to the target's old
 * bytes may see its NUL replaced.
 */
void sfn_str_append(SfnString *target, SfnString suffix, SfnArena **slot);

/**
 * Another name for `sfn_str_append`.
 *
 * # Safety
 *
 * As for `sfn_str_append`.
 */
void sfn_str_append_arena(SfnString *target, SfnString suffix, SfnArena **slot);

/**
 * An immediate's code point, or else the first byte, from 1 to 255. Null and an empty string give -1.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
double sfn_str_codepoint(const char *text);

/**
 * A new string of `a` and then `b`, in the arena that `slot` holds or else the global one. A
 * negative length or null data counts as empty. The data is null if memory runs out.
 *
 * # Safety
 *
 * Each string has its length. `slot` is null, or holds null or a live arena.
 */
SfnString sfn_str_concat(SfnString a, SfnString b, SfnArena **slot);

/**
 * Another name for `sfn_str_concat`.
 *
 * # Safety
 *
 * As for `sfn_str_concat`.
 */
SfnString sfn_str_concat_arena(SfnString a, SfnString b, SfnArena **slot);

/**
 * Whether `part` occurs in `text`. An empty one always does.
 *
 * # Safety
 *
 * Each has its length.
 */
bool sfn_str_contains(SfnString text, SfnString part);

/**
 * Whether `text` ends with `suffix`.
 *
 * # Safety
 *
 * Each has its length.
 */
bool sfn_str_ends_with(SfnString text, SfnString suffix);

/**
 * Whether the bytes up to the NUL are the same. Null equals only null.
 *
 * # Safety
 *
 * Each is null, an immediate or a C string.
 */
bool sfn_str_eq(const char *a, const char *b);

/**
 * The byte at `index`: an immediate if it is below `0x80`, and otherwise a new string, or null if
 * memory runs out. An immediate is itself at 0. Null text, and an index that is negative,
 * fractional or past the end, give a static empty string.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
char *sfn_str_grapheme_at(const char *text, double index);

/**
 * The bytes before the NUL, and 0 for null.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
double sfn_str_grapheme_count(const char *text);

/**
 * The bytes before the NUL, and 0 for null. If `SAILFIN_MAX_STRLEN_SCAN` is set, a longer string
 * gives a warning and that number.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
int64_t sfn_str_len(const char *text);

/**
 * A new string of `count` copies; empty if `count` is not positive. Null if the size overflows or
 * memory runs out.
 *
 * # Safety
 *
 * `text` has its length.
 */
char *sfn_str_repeat(SfnString text, int64_t count);

/**
 * A copy of the bytes from `start` up to `end`. Both are truncated, and clamped to the string; NaN
 * is 0. Null only if memory runs out.
 *
 * # Safety
 *
 * `text` is null, an immediate or a C string.
 */
char *sfn_str_slice(const char *text, double start, double end);

/**
 * Whether `text` begins with `prefix`.
 *
 * # Safety
 *
 * Each has its length.
 */
bool sfn_str_starts_with(SfnString text, SfnString prefix);

/**
 * Returns the message in `frame` and clears it. Null if there is none, or no frame.
 *
 * # Safety
 *
 * `frame` is null or valid.
 */
char *sfn_take_exception(SfnExceptionFrame *frame);

/**
 * Stores the pointer `message` in the innermost frame, pops that, and jumps to it. With no frame,
 * prints the message and aborts.
 *
 * # Safety
 *
 * `message` is null, an immediate or a C string. No Rust function that the jump leaves has
 * anything to drop.
 */
ABI_NORETURN void sfn_throw(char *message);

/**
 * Pushes `frame` and acts as `setjmp` on its buffer: returns 0, and 1 after a throw.
 *
 * # Safety
 *
 * `jmp_buf_addr` points to at least 256 bytes or a `jmp_buf`. Rust must not call this.
 */
ABI_RETURNS_TWICE int32_t sfn_try_enter(SfnExceptionFrame *frame);

/**
 * Another name for `sfn_exception_pop_frame`.
 *
 * # Safety
 *
 * As for `sfn_exception_pop_frame`.
 */
void sfn_try_leave(SfnExceptionFrame *frame);

/** Does nothing, and does not read `descriptor`. A module's constructor calls it for each type. */
void sfn_type_register(const void *descriptor);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef SAILFIN_ABI_VERSION
#define SAILFIN_ABI_VERSION 1u
#undef SAILFIN_ABI_HASH
#define SAILFIN_ABI_HASH 0x6325f67a1127b19bull
#endif

#ifdef __cplusplus
}
#endif

#elif SAILFIN_ABI_H != 0x6325f67a1127b19bu
#error "a different header with the guard SAILFIN_ABI_H is already included"
#endif /* SAILFIN_ABI_H */
