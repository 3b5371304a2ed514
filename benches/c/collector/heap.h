/* One way to write a workload for both collectors: libgc with -DLIBGC, and ours without.
 *
 *   HEADER                   starts the struct of an object
 *   LEAF(T), TYPE(T, ...)    describe struct T: no pointers, or pointers at these offsets
 *   DECLARED(T, how, ...)    as TYPE, with IMMUTABLE or BARRIER; WRITTEN(object) goes with a store
 *   NEW(T), NEW_LONG(T, n)   allocate one, zeroed unless a leaf; n bytes follow the struct
 *   ROOTS(n) ... UNROOT()    keep whatever is in roots[0] to roots[n - 1] alive
 *   new_table(n)             allocates an array of n null pointers
 *
 * Under libgc an object has no header and a function has no root frame.
 */
#ifndef BENCH_HEAP_H
#define BENCH_HEAP_H

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef LIBGC

#include <gc.h>

#define HEADER
#define LEAF(T) enum { T##_is_leaf = 1 }
#define TYPE(T, ...) enum { T##_is_leaf = 0 }
#define DECLARED(T, ...) TYPE(T, )
#define WRITTEN(object) (void)(object)
#define USE_DECLARATIONS()
#define NEW_LONG(T, n) \
    ((T *)(T##_is_leaf ? GC_MALLOC_ATOMIC(sizeof(T) + (n)) : GC_MALLOC(sizeof(T) + (n))))
#define ROOTS(n) void *roots[n] = {0}
#define UNROOT() (void)roots

static inline void start_heap(void) {
#ifdef LIBGC_TUNED
    /* Saves the byte of padding that keeps a pointer past an object's end inside it. */
    GC_set_all_interior_pointers(0);
#endif
    GC_INIT();
}

#else

#include <niflheim.h>

static RtThreadState *thread;

#define HEADER RtObjHeader header;
#define LEAF(T) \
    static const RtType T##_type = {.flags = RT_TYPE_FLAG_LEAF, .abi_version = 1, \
                                    .align_bytes = 8, .debug_name = #T}
#define TYPE(T, ...) DECLARED(T, HAS_REFS, __VA_ARGS__)
#define DECLARED(T, how, ...) \
    static const uint32_t T##_slots[] = {__VA_ARGS__}; \
    static const RtType T##_type = {.flags = RT_TYPE_FLAG_HAS_REFS | RT_TYPE_FLAG_##how, \
                                    .abi_version = 1, .align_bytes = 8, .fixed_size_bytes = sizeof(T), \
                                    .debug_name = #T, .pointer_offsets = T##_slots, \
                                    .pointer_offsets_count = sizeof T##_slots / sizeof(uint32_t)}
#define WRITTEN(object) rt_write_barrier(object)
#define USE_DECLARATIONS() rt_gc_use_declarations()
#define NEW_LONG(T, n) ((T *)rt_alloc_obj(thread, &T##_type, sizeof(T) - sizeof(RtObjHeader) + (n)))
#define ROOTS(n) \
    void *roots[n]; \
    RtRootFrame frame; \
    rt_root_frame_init(&frame, roots, n); \
    rt_push_roots(thread, &frame)
#define UNROOT() rt_pop_roots(thread)

static inline void start_heap(void) {
    rt_init();
    thread = rt_thread_state();
}

#endif

#define NEW(T) NEW_LONG(T, 0)

typedef struct {
    HEADER
    uint64_t length;
    void *items[];
} Table;

#ifdef LIBGC
TYPE(Table, );
#else
static void trace_table(void *object, void (*mark)(void **slot)) {
    Table *table = object;
    for (uint64_t i = 0; i < table->length; i++) mark(&table->items[i]);
}

static const RtType Table_type = {.flags = RT_TYPE_FLAG_HAS_REFS | RT_TYPE_FLAG_VARIABLE_SIZE,
                                  .abi_version = 1, .align_bytes = 8, .debug_name = "Table",
                                  .trace_fn = trace_table};
#endif

static inline Table *new_table(uint64_t length) {
    Table *table = NEW_LONG(Table, length * sizeof(void *));
    table->length = length;
    return table;
}

/* The same sequence as `Random` in the Rust workloads. */
static inline uint64_t random_below(uint64_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 32) * bound >> 32;
}

static inline int report(uint64_t checksum) {
    printf("%" PRIu64 "\n", checksum);
    return 0;
}

#endif
