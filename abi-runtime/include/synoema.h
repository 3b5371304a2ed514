/*
 * The synoema ABI, version 1. Generated: do not edit.
 *
 * The Synoema JIT's runtime.
 */

#ifndef SYNOEMA_ABI_H
#define SYNOEMA_ABI_H 0x66aaccf278ea9f74u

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

#ifdef __cplusplus
extern "C" {
#endif

#define SYNOEMA_ABI_VERSION UINT32_C(1)
#define SYNOEMA_ABI_HASH UINT64_C(0x66aaccf278ea9f74)

ABI_ASSERT(sizeof(void *) == 8, "synoema has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "synoema is little-endian"
#endif

/** The index of `Err` in `Result`. Its field is the message, as a string. */
#define SYNOEMA_ERR INT64_C(1)

/** The index of `Just` in `Maybe`. */
#define SYNOEMA_JUST INT64_C(0)

/** The index of `None` in `Maybe`. */
#define SYNOEMA_NONE INT64_C(1)

/** The index of `Ok` in `Result`. */
#define SYNOEMA_OK INT64_C(0)

typedef struct ClosureNode ClosureNode;
typedef struct ConNode ConNode;
typedef struct FloatNode FloatNode;
typedef struct ListNode ListNode;
typedef struct RationalNode RationalNode;
typedef struct RecordNode RecordNode;
typedef struct RecordPair RecordPair;
typedef struct StrNode StrNode;
typedef struct SynoemaSymbol SynoemaSymbol;

#ifndef ABI_TYPE_ClosureNode
#define ABI_TYPE_ClosureNode 0x038b0298f809d306u
/** A closure, with tag 0. It is called as `fn_ptr(env_ptr, argument)`. */
struct ClosureNode {
    /** The reference count. */
    int64_t rc;
    /** The address of the code. */
    int64_t fn_ptr;
    /** The address of an array of captured values, or 0. */
    int64_t env_ptr;
};
ABI_ASSERT_LAYOUT(ClosureNode, 24, 8);
ABI_ASSERT_OFFSET(ClosureNode, rc, 0);
ABI_ASSERT_OFFSET(ClosureNode, fn_ptr, 8);
ABI_ASSERT_OFFSET(ClosureNode, env_ptr, 16);
#elif ABI_TYPE_ClosureNode != 0x038b0298f809d306u
#error "another header defines ClosureNode differently"
#endif

#ifndef ABI_TYPE_SynoemaValue
#define ABI_TYPE_SynoemaValue 0xcd615d461e1c0e00u
/**
 * Any Synoema value: an unshifted integer, a character, or a node's address with a tag in its low
 * three bits.
 */
typedef int64_t SynoemaValue;
#elif ABI_TYPE_SynoemaValue != 0xcd615d461e1c0e00u
#error "another header defines SynoemaValue differently"
#endif
ABI_ASSERT_LAYOUT(SynoemaValue, 8, 8);

#ifndef ABI_TYPE_ConNode
#define ABI_TYPE_ConNode 0x05fcb53dea20cfa8u
/** A constructor, with tag 1. */
struct ConNode {
    /** The reference count. */
    int64_t rc;
    /** The constructor's index within its type. */
    int64_t tag;
    /** As many as `synoema_con_arity` gives. */
    SynoemaValue fields[];
};
ABI_ASSERT_LAYOUT(ConNode, 16, 8);
ABI_ASSERT_OFFSET(ConNode, rc, 0);
ABI_ASSERT_OFFSET(ConNode, tag, 8);
ABI_ASSERT_OFFSET(ConNode, fields, 16);
#elif ABI_TYPE_ConNode != 0x05fcb53dea20cfa8u
#error "another header defines ConNode differently"
#endif

#ifndef ABI_TYPE_FloatNode
#define ABI_TYPE_FloatNode 0xa90bf3afb80605ecu
/** A float, with tag 4. */
struct FloatNode {
    /** The reference count. */
    int64_t rc;
    /** The bit pattern of an IEEE double. */
    int64_t bits;
};
ABI_ASSERT_LAYOUT(FloatNode, 16, 8);
ABI_ASSERT_OFFSET(FloatNode, rc, 0);
ABI_ASSERT_OFFSET(FloatNode, bits, 8);
#elif ABI_TYPE_FloatNode != 0xa90bf3afb80605ecu
#error "another header defines FloatNode differently"
#endif

#ifndef ABI_TYPE_ListNode
#define ABI_TYPE_ListNode 0xe3b6324907539f6eu
/** A list cell, with tag 0. */
struct ListNode {
    /** The reference count. */
    int64_t rc;
    /** The element. */
    SynoemaValue head;
    /** The next cell, or 0. */
    SynoemaValue tail;
};
ABI_ASSERT_LAYOUT(ListNode, 24, 8);
ABI_ASSERT_OFFSET(ListNode, rc, 0);
ABI_ASSERT_OFFSET(ListNode, head, 8);
ABI_ASSERT_OFFSET(ListNode, tail, 16);
#elif ABI_TYPE_ListNode != 0xe3b6324907539f6eu
#error "another header defines ListNode differently"
#endif

#ifndef ABI_TYPE_RationalNode
#define ABI_TYPE_RationalNode 0x7f7db55141723b1du
/** A rational in lowest terms, with tag 3. */
struct RationalNode {
    /** The reference count. */
    int64_t rc;
    /** The numerator. */
    int64_t num;
    /** The denominator, which is positive. */
    int64_t den;
};
ABI_ASSERT_LAYOUT(RationalNode, 24, 8);
ABI_ASSERT_OFFSET(RationalNode, rc, 0);
ABI_ASSERT_OFFSET(RationalNode, num, 8);
ABI_ASSERT_OFFSET(RationalNode, den, 16);
#elif ABI_TYPE_RationalNode != 0x7f7db55141723b1du
#error "another header defines RationalNode differently"
#endif

#ifndef ABI_TYPE_RecordPair
#define ABI_TYPE_RecordPair 0x495214277684b67fu
/** One field of a record. */
struct RecordPair {
    /** The 64-bit FNV-1a digest of the field's name. */
    int64_t hash;
    /** The field's value. */
    SynoemaValue value;
};
ABI_ASSERT_LAYOUT(RecordPair, 16, 8);
ABI_ASSERT_OFFSET(RecordPair, hash, 0);
ABI_ASSERT_OFFSET(RecordPair, value, 8);
#elif ABI_TYPE_RecordPair != 0x495214277684b67fu
#error "another header defines RecordPair differently"
#endif

#ifndef ABI_TYPE_RecordNode
#define ABI_TYPE_RecordNode 0xc21d05697f0fc7fau
/** A record, with tag 5. */
struct RecordNode {
    /** The reference count. */
    int64_t rc;
    /** The number of pairs. */
    int64_t len;
    /** The pairs, unsorted. */
    RecordPair pairs[];
};
ABI_ASSERT_LAYOUT(RecordNode, 16, 8);
ABI_ASSERT_OFFSET(RecordNode, rc, 0);
ABI_ASSERT_OFFSET(RecordNode, len, 8);
ABI_ASSERT_OFFSET(RecordNode, pairs, 16);
#elif ABI_TYPE_RecordNode != 0xc21d05697f0fc7fau
#error "another header defines RecordNode differently"
#endif

#ifndef ABI_TYPE_StrNode
#define ABI_TYPE_StrNode 0xb8c5fe65bbc007bau
/** A string, with tag 2, or a byte buffer, with tag 7. */
struct StrNode {
    /** The reference count. */
    int64_t rc;
    /** The number of bytes. */
    int64_t len;
    /** The bytes, with no terminator. */
    uint8_t bytes[];
};
ABI_ASSERT_LAYOUT(StrNode, 16, 8);
ABI_ASSERT_OFFSET(StrNode, rc, 0);
ABI_ASSERT_OFFSET(StrNode, len, 8);
ABI_ASSERT_OFFSET(StrNode, bytes, 16);
#elif ABI_TYPE_StrNode != 0xb8c5fe65bbc007bau
#error "another header defines StrNode differently"
#endif

#ifndef ABI_TYPE_SynoemaSymbol
#define ABI_TYPE_SynoemaSymbol 0x4f7ca119cb8e576cu
/** One function of the runtime. */
struct SynoemaSymbol {
    /** The name that the linker knows it by. Null ends the table. */
    const char *name;
    /** Its address in this process. */
    const void *address;
    /**
     * A letter for each parameter, a colon, and one for the result if there is any: `i` for a
     * 64-bit integer, `d` for a double and `p` for a pointer. So `synoema_cons` has `ii:i`.
     */
    const char *signature;
};
ABI_ASSERT_LAYOUT(SynoemaSymbol, 24, 8);
ABI_ASSERT_OFFSET(SynoemaSymbol, name, 0);
ABI_ASSERT_OFFSET(SynoemaSymbol, address, 8);
ABI_ASSERT_OFFSET(SynoemaSymbol, signature, 16);
#elif ABI_TYPE_SynoemaSymbol != 0x4f7ca119cb8e576cu
#error "another header defines SynoemaSymbol differently"
#endif

#ifndef ABI_TYPE_SynoemaTag
#define ABI_TYPE_SynoemaTag 0x6390a75d85bcc688u
/** What the low three bits of a value say, unless it is an integer. */
typedef int64_t SynoemaTag;
enum {
    /** Nil, a list cell or a closure. Integers and Booleans are not tagged. */
    SynoemaTag_Plain = 0,
    /** A constructor. */
    SynoemaTag_Con = 1,
    /** A string. */
    SynoemaTag_Str = 2,
    /** A rational. */
    SynoemaTag_Rational = 3,
    /** A float. */
    SynoemaTag_Float = 4,
    /** A record. */
    SynoemaTag_Record = 5,
    /** A character, held in the upper bits. */
    SynoemaTag_Char = 6,
    /** A byte buffer. */
    SynoemaTag_Bytes = 7,
};
ABI_ASSERT_LAYOUT(SynoemaTag, 8, 8);
#elif ABI_TYPE_SynoemaTag != 0x6390a75d85bcc688u
#error "another header defines SynoemaTag differently"
#endif

/** The absolute value of an integer. The least integer wraps to itself. */
int64_t synoema_abs_int(int64_t n);

/**
 * Calls a closure with one argument.
 *
 * # Safety
 *
 * If `closure` is one, its code is a C function of two `int64_t` that returns another, and is safe
 * to call with its environment and `argument`.
 */
SynoemaValue synoema_apply(SynoemaValue closure, SynoemaValue argument);

/** The bytes that the arena holds: 0 until the first node, then 8 MiB, and more as it grows. */
int64_t synoema_arena_capacity(void);

/** Frees every node of this thread, closes all regions, and shrinks the arena to its first 8 MiB. */
void synoema_arena_reset(void);

/** Rewinds to a saved offset. One beyond the current offset is ignored. */
void synoema_arena_restore(int64_t saved);

/**
 * The arena's offset: the bytes in all its nodes, live or dead.
 *
 * After a region's exit, with no node made, no region entered and no run ended since, it is the
 * region's start. The region is then given up: the next allocation frees its nodes, unless it is
 * made from one of them.
 */
int64_t synoema_arena_save(void);

/**
 * As `synoema_try_await`, but returns `Just` of the value, or `None` if the task panicked, was
 * cancelled or is still pending after `milliseconds`. A task that is pending keeps its handle.
 */
SynoemaValue synoema_await_with_timeout(int64_t milliseconds, int64_t task);

/** One byte of a byte buffer, from 0 to 255. */
int64_t synoema_bytes_get(SynoemaValue bytes, int64_t index);

/**
 * A byte buffer that is a copy of `len` bytes.
 *
 * # Safety
 *
 * `data_ptr` is 0, or the address of `len` readable bytes.
 */
SynoemaValue synoema_bytes_new(int64_t data_ptr, int64_t len);

/** The handle of a new channel, which lasts as long as the process. */
int64_t synoema_chan_new(void);

/** Takes the oldest word, and blocks until there is one. */
SynoemaValue synoema_chan_recv(int64_t channel);

/**
 * Queues a word, with the caller's reference if it is a node. Returns 0.
 *
 * A node is not copied, so to another thread it is an integer.
 */
int64_t synoema_chan_send(int64_t channel, SynoemaValue value);

/** The code point of a character. */
int64_t synoema_char_get(SynoemaValue value);

/** The character with this code point, which is a Unicode scalar value. */
SynoemaValue synoema_char_new(int64_t code_point);

/** The number of a constructor's fields. */
int64_t synoema_con_arity(SynoemaValue con);

/** A field of a constructor, with its count unchanged. */
SynoemaValue synoema_con_get_field(SynoemaValue con, int64_t index);

/** The index of a constructor within its type. */
int64_t synoema_con_get_tag(SynoemaValue con);

/** The address of a constructor's name, which has no terminator; or 0 if it has no name. */
int64_t synoema_con_name(SynoemaValue con);

/** The length of a constructor's name in bytes. */
int64_t synoema_con_name_len(SynoemaValue con);

/** Stores the caller's reference to `value` in a field. The old value is not released. */
void synoema_con_set(SynoemaValue con, int64_t index, SynoemaValue value);

/**
 * Joins two strings, two byte buffers or two lists. The caller keeps its references to both.
 *
 * For lists, the cells of `first` are copied; its elements and `second` are shared.
 */
SynoemaValue synoema_concat(SynoemaValue first, SynoemaValue second);

/**
 * Joins the lists that `function` gives for the elements. It is called on the last element first.
 *
 * # Safety
 *
 * As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
 */
SynoemaValue synoema_concatmap(SynoemaValue function, SynoemaValue list);

/** A new cell, which takes over the caller's references to `head` and `tail`. */
SynoemaValue synoema_cons(SynoemaValue head, SynoemaValue tail);

/**
 * Removes a reference from a node, and ignores any other value. Returns 0.
 *
 * At zero the node is the next one handed out for its size. Its children keep their counts.
 */
int64_t synoema_dec(SynoemaValue value);

/**
 * The list after its first `n` elements, which is shared; or nil if there are fewer. A negative
 * `n` counts as 0.
 */
SynoemaValue synoema_drop(int64_t n, SynoemaValue list);

/**
 * The address of `slots` captures, all 0; or 0 if there are none.
 *
 * `synoema_release` frees an environment with the last closure that was made from it.
 */
int64_t synoema_env_alloc(int64_t slots);

/**
 * Records a soft error, unless one is pending already, and returns 0.
 *
 * A `message` that is not a string is written as a decimal integer. Under
 * `synoema_run_until_error` the call ends the run, and does not return.
 */
SynoemaValue synoema_error(SynoemaValue message);

/**
 * The elements for which `predicate` does not give 0, in order. It is called on the last first.
 *
 * # Safety
 *
 * As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
 */
SynoemaValue synoema_filter(SynoemaValue predicate, SynoemaValue list);

/** A new float: the absolute value. */
SynoemaValue synoema_float_abs(SynoemaValue x);

/** A new float: `a + b`. */
SynoemaValue synoema_float_add(SynoemaValue a, SynoemaValue b);

/** A new float: the nearest whole number that is not less. */
SynoemaValue synoema_float_ceil(SynoemaValue x);

/** A new float: `a / b`. */
SynoemaValue synoema_float_div(SynoemaValue a, SynoemaValue b);

/** Whether two floats are equal by IEEE rules: NaN differs from itself. */
int64_t synoema_float_eq(SynoemaValue a, SynoemaValue b);

/** A new float: the nearest whole number that is not greater. */
SynoemaValue synoema_float_floor(SynoemaValue x);

/** The number in a float. */
double synoema_float_get(SynoemaValue value);

/** Whether `a > b` for two floats. It is false if either is NaN. */
int64_t synoema_float_gt(SynoemaValue a, SynoemaValue b);

/** Whether `a >= b` for two floats. It is false if either is NaN. */
int64_t synoema_float_gte(SynoemaValue a, SynoemaValue b);

/** Whether `a < b` for two floats. It is false if either is NaN. */
int64_t synoema_float_lt(SynoemaValue a, SynoemaValue b);

/** Whether `a <= b` for two floats. It is false if either is NaN. */
int64_t synoema_float_lte(SynoemaValue a, SynoemaValue b);

/** A new float: `a * b`. */
SynoemaValue synoema_float_mul(SynoemaValue a, SynoemaValue b);

/** A float with this bit pattern. */
SynoemaValue synoema_float_new(int64_t bits);

/** A new float: `a` to the power `b`. */
SynoemaValue synoema_float_pow(SynoemaValue a, SynoemaValue b);

/** A new float: the nearest whole number, with halves away from zero. */
SynoemaValue synoema_float_round(SynoemaValue x);

/** A new float: the square root. */
SynoemaValue synoema_float_sqrt(SynoemaValue x);

/** A new float: `a - b`. */
SynoemaValue synoema_float_sub(SynoemaValue a, SynoemaValue b);

/**
 * Folds from the first element on: applies `function` to the accumulator, and the closure that
 * results to the element.
 *
 * # Safety
 *
 * As for `synoema_apply`, for each of those calls. Only the runtime may jump out of the closures.
 */
SynoemaValue synoema_foldl(SynoemaValue function, SynoemaValue initial, SynoemaValue list);

/** Whether a soft error is pending in the innermost scope, so that a loop can stop early. */
int64_t synoema_has_error(void);

/** The first element, with its count unchanged. */
SynoemaValue synoema_head(SynoemaValue list);

/** Adds a reference to a node, and ignores any other value. Returns 0. */
int64_t synoema_inc(SynoemaValue value);

/**
 * The element at `index`, counted from 0, with its count unchanged. A negative index gives the
 * head, and one past the end is an error.
 */
SynoemaValue synoema_index(int64_t index, SynoemaValue list);

/** An integer power, which wraps; or 0 if the exponent is negative. */
int64_t synoema_int_pow(int64_t base, int64_t exponent);

/** Whether `list` is 0. */
int64_t synoema_is_nil(SynoemaValue list);

/** Whether `value` is the start of a live node of this thread, with that node's tag. */
int64_t synoema_is_node(SynoemaValue value);

/** A string with each backslash, quote, newline, return and tab escaped. It adds no quotes. */
SynoemaValue synoema_json_escape(SynoemaValue string);

/**
 * `Ok` of the JSON value in a string, or `Err` of a message that gives the position of the mistake.
 *
 * Values are the constructors 0 to 5: `JNull`, `JBool`, `JNum`, `JStr`, `JArr` of a list, and
 * `JObj` of a list of `MkPair`, sorted by key. A number is an integer if it has no fraction or
 * exponent and fits, and is otherwise a float.
 */
SynoemaValue synoema_json_parse(SynoemaValue string);

/** The number of bytes in a string or a byte buffer, or of elements in a list. */
int64_t synoema_length(SynoemaValue value);

/** Whether two lists are equal element by element, as by `synoema_val_eq`. */
int64_t synoema_list_eq(SynoemaValue a, SynoemaValue b);

/** A closure that is called as `fn_ptr(env_ptr, argument)`. */
SynoemaValue synoema_make_closure(int64_t fn_ptr, int64_t env_ptr);

/**
 * A constructor with index `tag` and `arity` fields of 0.
 *
 * The name's address and length are kept beside the node, and its bytes are read only when the
 * node is shown. With a null address, or a length below 1, the constructor has no name.
 */
SynoemaValue synoema_make_con(int64_t tag, int64_t arity, int64_t name_ptr, int64_t name_len);

/**
 * What `function` gives for each element, in order. It is called on the last element first.
 *
 * # Safety
 *
 * As for `synoema_apply`, with each element. Only the runtime may jump out of the closure.
 */
SynoemaValue synoema_map(SynoemaValue function, SynoemaValue list);

/**
 * Writes `Runtime error: ` and the text to standard error, and exits with status 1.
 *
 * # Safety
 *
 * `text_ptr` is 0, or the address of `len` readable bytes.
 */
int64_t synoema_match_error(int64_t text_ptr, int64_t len);

/** The empty list: 0. */
SynoemaValue synoema_nil(void);

/** The number of dead nodes that wait for reuse: at most 256. */
int64_t synoema_pool_len(void);

/** Writes an integer and a newline to standard output, and returns it. */
int64_t synoema_print_int(int64_t n);

/** As `synoema_println_val` for a list, except that nil is `[]`. */
SynoemaValue synoema_print_list(SynoemaValue list);

/**
 * Writes a value and a newline to standard output. Returns 0.
 *
 * A string is its bytes, and a whole float has no decimal. Lists nest, as in `[1 [2 3]]`. All
 * else, and any element that is not a list, is its word in decimal.
 */
int64_t synoema_print_val(SynoemaValue value);

/** As `synoema_print_val`, but returns `value`, with its count unchanged. */
SynoemaValue synoema_println_val(SynoemaValue value);

/** The integers from `from` to `to`, both included; or nil if `to` is less. */
SynoemaValue synoema_range(int64_t from, int64_t to);

/** The denominator of a rational. */
int64_t synoema_rational_den(SynoemaValue value);

/** The rational `num / den`, in lowest terms and with a positive denominator. */
SynoemaValue synoema_rational_new(int64_t num, int64_t den);

/** The numerator of a rational. */
int64_t synoema_rational_num(SynoemaValue value);

/** A line of standard input without its `\n` or `\r\n`; or an empty string at the end of input. */
SynoemaValue synoema_readline(void);

/** A new record that shares the values of `record`, each with one more reference. */
SynoemaValue synoema_record_clone(SynoemaValue record);

/** The value of the first pair with this hash, with its count unchanged. */
SynoemaValue synoema_record_get(SynoemaValue record, int64_t hash);

/** A record of `len` pairs, all 0. */
SynoemaValue synoema_record_new(int64_t len);

/** Fills pair `index`, taking over the caller's reference to `value`. */
void synoema_record_set(SynoemaValue record, int64_t index, int64_t hash, SynoemaValue value);

/**
 * Stores the caller's reference to `value` in the first pair with this hash. The old value is not
 * released.
 */
void synoema_record_set_field(SynoemaValue record, int64_t hash, SynoemaValue value);

/** Opens a region at the arena's offset. The starts of the outermost 64 are kept. Returns 0. */
int64_t synoema_region_enter(void);

/**
 * Closes the innermost region, if there is one. Returns 0.
 *
 * It frees nothing, since the arguments of a tail call may lie in the region. A host that needs
 * none of its nodes follows the exit with `synoema_arena_save`.
 */
int64_t synoema_region_exit(void);

/** As `synoema_dec`, but a node that dies releases its children too, to any depth. Returns 0. */
int64_t synoema_release(SynoemaValue value);

/** The elements in the opposite order. */
SynoemaValue synoema_reverse(SynoemaValue list);

/**
 * Calls a program's entry point. Returns `Ok` of its result, or `Err` of its first soft error.
 *
 * # Safety
 *
 * `entry` is null, or safe to call.
 */
SynoemaValue synoema_run(SynoemaValue (*entry)(void));

/**
 * As `synoema_run`, but the first soft error ends the run where it is raised, by a jump back to
 * here. Without Linux on x86-64 or AArch64 it ends the process, as `synoema_match_error` does.
 *
 * # Safety
 *
 * `entry` is null, or safe to call and to leave by `longjmp` from any call of the runtime.
 */
SynoemaValue synoema_run_until_error(SynoemaValue (*entry)(void));

/**
 * Calls a closure with unit. Returns `Ok` of its result, or `Err` of its first soft error.
 *
 * Scopes nest: an error that was pending before the call is pending after it.
 *
 * # Safety
 *
 * As for `synoema_apply`.
 */
SynoemaValue synoema_scope_result(SynoemaValue thunk);

/**
 * Any value as a string.
 *
 * A string is itself. A whole float below 1e15 in size has one decimal, and another the shortest
 * form that reads back. A list is `[1 2]`. A constructor is `Pair 1 (Just 2)`, with parentheses
 * round a field whose text has a space; one with no name shows its index, as in `#3`. A record is
 * `{..}` unless it is nested. All else is its word in decimal, so nil is `0`.
 *
 * # Safety
 *
 * The name given to `synoema_make_con` for each constructor in `value` is still readable.
 */
SynoemaValue synoema_show_any(SynoemaValue value);

/** `false` for 0, and `true` for any other word. */
SynoemaValue synoema_show_bool(int64_t truth);

/**
 * A constructor as `synoema_show_any` gives it.
 *
 * # Safety
 *
 * As for `synoema_show_any`.
 */
SynoemaValue synoema_show_con(SynoemaValue con);

/** An integer in decimal. */
SynoemaValue synoema_show_int(int64_t n);

/**
 * A list as `synoema_show_any` gives it, except that nil is `[]`.
 *
 * # Safety
 *
 * As for `synoema_show_any`.
 */
SynoemaValue synoema_show_list(SynoemaValue list);

/** The payload of a socket handle. */
int64_t synoema_socket_get(int64_t handle);

/** Returns a socket handle for `payload`, such as a descriptor or an address. */
int64_t synoema_socket_insert(int64_t payload);

/** Makes a socket handle stale, and returns its payload for the caller to close. */
int64_t synoema_socket_remove(int64_t handle);

/** A new string. The caller keeps its references to both. */
SynoemaValue synoema_str_concat(SynoemaValue first, SynoemaValue second);

/** The address of the bytes of a string or a byte buffer, valid for as long as it lives. */
int64_t synoema_str_data(SynoemaValue string);

/** Whether two strings have the same bytes. */
int64_t synoema_str_eq(SynoemaValue a, SynoemaValue b);

/** The first position of `part` at or after `from`, which is taken as unsigned; or -1. */
int64_t synoema_str_find(SynoemaValue string, SynoemaValue part, int64_t from);

/** The strings of a list, with `separator` between them. */
SynoemaValue synoema_str_join(SynoemaValue separator, SynoemaValue list);

/** The length of a string in bytes. Any other value gives 0, and no error. */
int64_t synoema_str_len(SynoemaValue string);

/** The same as `synoema_str_len`. */
int64_t synoema_str_length(SynoemaValue string);

/**
 * A string that is a copy of `len` bytes. They are not checked to be UTF-8.
 *
 * # Safety
 *
 * `data_ptr` is 0, or the address of `len` readable bytes.
 */
SynoemaValue synoema_str_new(int64_t data_ptr, int64_t len);

/**
 * The bytes from `from` up to `to`, which is excluded; none if `to` comes first. Both are taken
 * as unsigned, and clamped to the length.
 */
SynoemaValue synoema_str_slice(SynoemaValue string, int64_t from, int64_t to);

/** Whether a string starts with `prefix`. */
int64_t synoema_str_starts_with(SynoemaValue string, SynoemaValue prefix);

/** A string without Unicode white space at either end. Bytes that are not UTF-8 stay. */
SynoemaValue synoema_str_trim(SynoemaValue string);

/** The sum of a list of integers, which wraps. */
int64_t synoema_sum(SynoemaValue list);

/** Every function of the runtime, sorted by name and ended by an entry of nulls. */
const SynoemaSymbol *synoema_symbols(void);

/** The low three bits of `value`. An integer may have any. */
SynoemaTag synoema_tag(SynoemaValue value);

/** The list after the first element, with its count unchanged. */
SynoemaValue synoema_tail(SynoemaValue list);

/** The first `n` elements, or all if there are fewer. A negative `n` counts as 0. */
SynoemaValue synoema_take(int64_t n, SynoemaValue list);

/** Clears the pending soft error, and returns its message as a string; or 0 if there is none. */
SynoemaValue synoema_take_error(void);

/** Makes a task's handle stale, and wakes those who await it. Returns 0. */
int64_t synoema_task_cancel(int64_t task);

/**
 * Finishes a task with a deep copy of `value`; or, if a soft error is pending, moves that into
 * the task and marks it as panicked. Returns 0.
 */
int64_t synoema_task_complete(int64_t task, SynoemaValue value);

/** The handle of a new task, which is pending. */
int64_t synoema_task_new(void);

/**
 * Calls a closure with unit, in a scope of its own, and finishes the task with the outcome.
 * Returns 0.
 *
 * # Safety
 *
 * As for `synoema_apply`.
 */
int64_t synoema_task_run(int64_t task, SynoemaValue thunk);

/** The payload of a TLS handle. */
int64_t synoema_tls_get(int64_t handle);

/** Returns a TLS handle for `payload`, such as an address. */
int64_t synoema_tls_insert(int64_t payload);

/** Makes a TLS handle stale, and returns its payload for the caller to close. */
int64_t synoema_tls_remove(int64_t handle);

/**
 * Blocks until a task finishes, and makes its handle stale. Returns `Ok` of its value, or `Err` if
 * it panicked, was cancelled, or the handle was stale already.
 */
SynoemaValue synoema_try_await(int64_t task);

/**
 * Compares strings, byte buffers, floats, rationals, lists and constructors by content, and
 * anything else by word.
 */
int64_t synoema_val_eq(SynoemaValue a, SynoemaValue b);

/** A list of two-element lists, as many as the shorter of `a` and `b` has elements. */
SynoemaValue synoema_zip(SynoemaValue a, SynoemaValue b);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef SYNOEMA_ABI_VERSION
#define SYNOEMA_ABI_VERSION 1u
#undef SYNOEMA_ABI_HASH
#define SYNOEMA_ABI_HASH 0x66aaccf278ea9f74ull
#undef SYNOEMA_ERR
#define SYNOEMA_ERR 1ll
#undef SYNOEMA_JUST
#define SYNOEMA_JUST 0ll
#undef SYNOEMA_NONE
#define SYNOEMA_NONE 1ll
#undef SYNOEMA_OK
#define SYNOEMA_OK 0ll
#endif

#ifdef __cplusplus
}
#endif

#elif SYNOEMA_ABI_H != 0x66aaccf278ea9f74u
#error "a different header with the guard SYNOEMA_ABI_H is already included"
#endif /* SYNOEMA_ABI_H */
