/* Programs that run to their end. */
#define _POSIX_C_SOURCE 200809L
#include "cases.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

/* The layouts, as the specification's declarations give them on a 64-bit target. */
_Static_assert(sizeof(RtObjHeader) == 24 && offsetof(RtObjHeader, gc_flags) == 16, "header");
_Static_assert(sizeof(RtType) == 56 && offsetof(RtType, fixed_size_bytes) == 16, "type");
_Static_assert(offsetof(RtType, trace_fn) == 32 && offsetof(RtType, pointer_offsets_count) == 48, "type");
_Static_assert(sizeof(RtRootFrame) == 24 && offsetof(RtRootFrame, slots) == 16, "frame");
_Static_assert(sizeof(RtThreadState) == 8 && offsetof(RtGcStats, tracked_object_count) == 24, "state");
_Static_assert(RT_GC_FLAG_MARKED == 1 && RT_GC_FLAG_PINNED == 2, "object flags");
_Static_assert(RT_TYPE_FLAG_HAS_REFS == 1 && RT_TYPE_FLAG_VARIABLE_SIZE == 2 && RT_TYPE_FLAG_LEAF == 4, "flags");

static Node *tree(int depth) {
    PUSH_ROOTS(1);
    Node *node = new_node((uint64_t)depth);
    rt_root_slot_store(&frame, 0, node);
    if (depth > 0) {
        node->left = tree(depth - 1);
        node->right = tree(depth - 1);
    }
    CHECK(rt_root_slot_load(&frame, 0) == node);
    POP_ROOTS();
    return node;
}

static void check_tree(const Node *node, uint64_t depth) {
    CHECK(node->id == depth && node->header.type == &node_type);
    if (depth > 0) {
        check_tree(node->left, depth - 1);
        check_tree(node->right, depth - 1);
    }
}

/* One object; a root frame; the threshold; churn around a nested graph. */
static void bring_up(void) {
    CHECK(rt_gc_get_stats().next_gc_threshold == 65536);
    Node *first = new_node(1);
    CHECK(first->header.type == &node_type && first->header.size_bytes == sizeof(Node));
    CHECK(first->header.gc_flags == 0 && !first->left && !first->right);

    PUSH_ROOTS(1);
    roots[0] = first;
    CHECK(survivors() == 1 && first->id == 1);

    for (int count = 0; count < 5000; count++) new_node(0);
    CHECK(rt_gc_get_stats().tracked_object_count < 2000);

    first->left = tree(6);
    for (uint64_t round = 0; round < scaled(20000) / 100; round++) check_tree(tree(5), 5);
    check_tree(first->left, 6);
    CHECK(survivors() == 128);
    POP_ROOTS();
    CHECK(survivors() == 0);
    rt_shutdown();
}

static void cycles(void) {
    PUSH_ROOTS(1);
    Node *a = roots[0] = new_node(1);
    a->left = new_node(2);
    a->left->left = a;
    a->right = a;
    CHECK(survivors() == 2);
    roots[0] = a->left;
    CHECK(survivors() == 2);
    POP_ROOTS();
    CHECK(survivors() == 0);
}

static void long_list(void) {
    uint64_t length = scaled(3000000);
    PUSH_ROOTS(1);
    for (uint64_t id = 0; id < length; id++) {
        Node *node = new_node(id);
        node->right = roots[0];
        roots[0] = node;
    }
    CHECK(survivors() == length);
    for (Node *node = roots[0]; node; node = node->right) CHECK(node->id == --length);
    CHECK(length == 0);
    POP_ROOTS();
}

static void descend(uint64_t depth) {
    PUSH_ROOTS(2);
    CHECK(rt_thread_state()->roots_top == &frame);
    Node *node = roots[1] = new_node(depth);
    if (depth < 200) descend(depth + 1);
    CHECK(survivors() == depth && node->id == depth);
    POP_ROOTS();
}

static void nested_frames(void) {
    descend(1);
    CHECK(rt_thread_state()->roots_top == NULL);
    for (uint32_t count = 0; count < 9; count++) {
        void *slots[10];
        RtRootFrame frame;
        memset(slots, 0xff, sizeof slots);
        rt_root_frame_init(&frame, count ? slots : NULL, count);
        for (uint32_t index = 0; index < 10; index++) CHECK((slots[index] == NULL) == (index < count));
    }
}

static void global_roots(void) {
    static void *global, *unknown;
    rt_gc_register_global_root(&global);
    rt_gc_register_global_root(&global);
    global = new_node(1);
    rt_gc_unregister_global_root(&unknown);
    CHECK(survivors() == 1);
    rt_gc_unregister_global_root(&global);
    CHECK(survivors() == 0);
}

static void restart(void) {
    static void *global;
    for (int round = 0; round < 3; round++) {
        PUSH_ROOTS(1);
        roots[0] = new_leaf(100000);
        rt_gc_register_global_root(&global);
        global = tree(3);
        new_node(0)->header.gc_flags = RT_GC_FLAG_PINNED;
        rt_init();
        CHECK(survivors() == 17);
        rt_shutdown();
        rt_init();
        RtGcStats stats = rt_gc_get_stats();
        CHECK(stats.tracked_object_count == 0 && stats.live_bytes == 0 && stats.allocated_bytes == 0);
        CHECK(stats.next_gc_threshold == 65536 && rt_thread_state()->roots_top == NULL);
        global = new_node(1);
        CHECK(survivors() == 0);
        global = NULL;
    }
}

static void pinning(void) {
    RtObjHeader *pinned[40];
    for (int index = 0; index < 40; index++) {
        for (int litter = 0; litter < index * 3; litter++) new_node(0);
        Node *node = rt_alloc_obj(NULL, &node_type, index % 8 ? 24 : 20000);
        pinned[index] = &node->header;
        node->header.gc_flags |= RT_GC_FLAG_PINNED;
        node->left = tree(1);
    }
    for (int index = 0; index < 40; index++) {
        CHECK(survivors() == 4 * (uint64_t)(40 - index));
        check_tree(((Node *)pinned[index])->left, 1);
        CHECK(pinned[index]->gc_flags == RT_GC_FLAG_PINNED);
        pinned[index]->gc_flags &= ~RT_GC_FLAG_PINNED;
    }
    CHECK(survivors() == 0);
}

static void statistics(void) {
    PUSH_ROOTS(3);
    roots[0] = new_leaf(1);
    roots[1] = new_leaf(1000);
    CHECK(rt_gc_get_stats().tracked_object_count == 2);
    new_leaf(5000);
    rt_gc_collect(rt_thread_state());
    RtGcStats stats = rt_gc_get_stats();
    CHECK(stats.live_bytes == 25 + 1024 && stats.allocated_bytes == stats.live_bytes);
    CHECK(stats.tracked_object_count == 2 && stats.next_gc_threshold == 65536);

    roots[2] = new_leaf(100000);
    rt_gc_collect(NULL);
    CHECK(rt_gc_get_stats().next_gc_threshold == 2 * (25 + 1024 + 100024));
    rt_gc_set_pacing(0, 300);
    CHECK(rt_gc_get_stats().next_gc_threshold == 3 * (25 + 1024 + 100024));
    POP_ROOTS();
}

/* Every payload is zero and aligned, also in a slot that held something else. */
static void zeroed_and_aligned(void) {
    static RtType types[16];
    for (uint32_t shift = 0; shift < 16; shift++) {
        uint32_t align = types[shift].align_bytes = 1u << shift;
        for (uint64_t payload = 0; payload < 20000; payload += payload < 130 ? 1 : payload / 3) {
            for (int round = 0; round < 2; round++) {
                RtObjHeader *object = rt_alloc_obj(NULL, &types[shift], payload);
                unsigned char *bytes = (unsigned char *)(object + 1);
                CHECK((uintptr_t)object % (align < 8 ? 8 : align) == 0);
                CHECK(object->size_bytes == 24 + payload && !object->gc_flags && !object->reserved0);
                for (uint64_t index = 0; index < payload; index++) CHECK(bytes[index] == 0);
                memset(bytes, 0xff, payload);
            }
        }
    }
}

static void check_fresh(RtObjHeader *object, const RtType *type, uint64_t payload) {
    unsigned char *bytes = (unsigned char *)(object + 1);
    CHECK(object->type == type && (uintptr_t)object % type->align_bytes == 0);
    CHECK(object->size_bytes == 24 + payload && !object->gc_flags && !object->reserved0);
    for (uint64_t index = 0; index < payload; index++) CHECK(bytes[index] == 0);
    memset(bytes, 0xff, payload);
}

/* The header inlines only sizes that the compiler knows. The rounds reuse dirty slots. */
static void constant_sizes(void) {
    static const RtType types[] = {{.align_bytes = 8}, {.align_bytes = 64}};
#define FRESH(payload) check_fresh(rt_alloc_obj(NULL, type, payload), type, payload)
    for (uint64_t round = 0; round < scaled(20000) / 20; round++) {
        const RtType *type = &types[round % 3 == 2];
        FRESH(0), FRESH(1), FRESH(8), FRESH(9), FRESH(24), FRESH(31), FRESH(33);
        FRESH(48), FRESH(50), FRESH(64), FRESH(65), FRESH(72), FRESH(73);
        if (round % 400 == 399) rt_shutdown(), rt_init();
    }
    CHECK(survivors() == 0);
    for (int count = 0; count < 100; count++) rt_alloc_obj(NULL, types, 16);
    CHECK(rt_gc_get_stats().tracked_object_count == 100 || getenv("ABI_GC_STRESS"));
}

/* Neighbours whose tables have every pair of lengths, and equal lengths at other offsets. */
static void mixed_tables(void) {
    enum { LENGTHS = 6, TYPES = 2 * LENGTHS, PAYLOAD = 8 * LENGTHS };
    static const uint32_t offsets[LENGTHS] = {24, 32, 40, 48, 56, 64};
    static RtType types[TYPES];
    for (int index = 0; index < TYPES; index++) {
        types[index].pointer_offsets = offsets + index / LENGTHS;
        types[index].pointer_offsets_count = (uint32_t)(index % LENGTHS);
    }
    PUSH_ROOTS(1);
    for (int pair = 0; pair < TYPES * TYPES; pair++) {
        const RtType *outer = &types[pair / TYPES], *inner = &types[pair % TYPES];
        void **parent = roots[0] = rt_alloc_obj(NULL, outer, PAYLOAD);
        for (uint32_t i = 0; i < outer->pointer_offsets_count; i++) {
            void **child = parent[outer->pointer_offsets[i] / 8] = rt_alloc_obj(NULL, inner, PAYLOAD);
            for (uint32_t j = 0; j < inner->pointer_offsets_count; j++) {
                child[inner->pointer_offsets[j] / 8] = new_leaf(PAYLOAD);
            }
        }
        uint64_t objects = 1 + outer->pointer_offsets_count * (1 + inner->pointer_offsets_count);
        CHECK(survivors() == objects && rt_gc_get_stats().live_bytes == objects * (24 + PAYLOAD));
    }
    POP_ROOTS();
}

static void trace_right(void *object, void (*mark)(void **slot)) { mark((void **)&((Node *)object)->right); }

static void metadata(void) {
    RtType both = node_type, array = {.flags = RT_TYPE_FLAG_VARIABLE_SIZE, .fixed_size_bytes = 32};
    RtTraceFn trace = trace_right;
    both.trace_fn = trace;
    PUSH_ROOTS(2);
    Node *node = roots[0] = rt_alloc_obj(NULL, &both, 24);
    node->right = new_node(7);
    Node *leaf = roots[1] = rt_alloc_obj(NULL, &array, 800);
    leaf->left = node->left = new_node(8);
    CHECK(survivors() == 3 && node->right->id == 7);

    CHECK(rt_checked_cast(node, &both) == node && rt_checked_cast(NULL, &both) == NULL);
    CHECK(rt_obj_same_type(node, node) == 1 && rt_obj_same_type(node, node->right) == 0);
    CHECK(rt_obj_same_type(node, NULL) == 0 && rt_obj_same_type(NULL, NULL) == 0);
    POP_ROOTS();
    rt_shutdown();
}

/* Read-only memory, the stack, malloc and plain numbers: none is followed or written. */
static void foreign_addresses(void) {
    static const Node literal = {.header = {.type = &node_type}};
    Node on_stack = {.header = {.type = &node_type}};
    void *from_malloc = malloc(1);
    PUSH_ROOTS(5);
    Node *node = roots[0] = new_node(1);
    node->left = (Node *)&literal;
    node->right = &on_stack;
    roots[1] = from_malloc;
    roots[2] = (void *)1;
    roots[3] = (void *)UINTPTR_MAX;
    roots[4] = &on_stack;
    on_stack.left = new_node(2);
    CHECK(survivors() == 1 && on_stack.header.gc_flags == 0 && node->left == &literal);
    CHECK(rt_checked_cast(node->left, &node_type) == &literal);
    POP_ROOTS();
    free(from_malloc);
}

static void retry_after_collection(void) {
    rt_gc_set_limit(100000);
    for (int round = 0; round < 10; round++) {
        new_leaf(40000);
        new_leaf(90000);
    }
    rt_gc_set_limit(0);
    CHECK(((RtObjHeader *)new_leaf(200000))->size_bytes == 200024);
}

static void read_and_write(void) {
    int ends[2];
    char buffer[8];
    CHECK(pipe(ends) == 0);
    CHECK(rt_write(ends[1], "abc", 3) == 3);
    CHECK(rt_write((INT64_C(1) << 32) + ends[1], "x", 1) == -1 && errno == EBADF);
    CHECK(rt_read(ends[0], buffer, sizeof buffer) == 3 && memcmp(buffer, "abc", 3) == 0);
    close(ends[1]);
    CHECK(rt_read(ends[0], buffer, sizeof buffer) == 0);
    CHECK(rt_read(-1, buffer, 1) == -1 && errno == EBADF);
}

static void *work_alone(void *main_state) {
    CHECK(rt_thread_state() != main_state && survivors() == 0);
    rt_trace_push("work_alone", "heap.c", 1, 1);
    PUSH_ROOTS(1);
    roots[0] = new_leaf(20000);
    for (int round = 0; round < 20; round++) check_tree(tree(5), 5);
    pthread_exit(NULL);
}

static void threads(void) {
    pthread_t workers[2];
    PUSH_ROOTS(1);
    roots[0] = tree(2);
    for (int index = 0; index < 2; index++) {
        CHECK(pthread_create(&workers[index], NULL, work_alone, rt_thread_state()) == 0);
    }
    for (int index = 0; index < 2; index++) CHECK(pthread_join(workers[index], NULL) == 0);
    CHECK(survivors() == 7);
    POP_ROOTS();
}

static void *kept_for_exit;

static void at_exit(void) {
    check_tree(kept_for_exit, 3);
    CHECK(survivors() == 15);
    rt_trace_pop();
    rt_shutdown();
}

static void exit_handler(void) {
    rt_gc_register_global_root(&kept_for_exit);
    kept_for_exit = tree(3);
    rt_trace_push("main", "heap.c", 1, 1);
    CHECK(atexit(at_exit) == 0);
}

static uint64_t resident_pages(void) {
    unsigned long size, resident;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%lu %lu", &size, &resident) == 2);
    fclose(file);
    return resident;
}

/* The kernel's own count, for small objects and for large ones with survivors between them. */
static void spike(void) {
    for (uint64_t payload = 1000; payload <= 100000; payload *= 100) {
        uint64_t before = resident_pages();
        PUSH_ROOTS(2);
        for (uint64_t index = 0, count = 100000000 / payload; index < count; index++) {
            Node *node = rt_alloc_obj(NULL, &node_type, payload);
            void **list = &roots[index % (count / 10) == count / 10 - 1];
            memset(&node->id, 1, payload - 16);
            node->left = *list;
            *list = node;
        }
        uint64_t peak = resident_pages();
        roots[0] = NULL;
        CHECK(survivors() == 10);
        CHECK(resident_pages() < before + (peak - before) / 8);
        POP_ROOTS();
    }
}

const Case heap_cases[] = {
    CASE(bring_up), CASE(cycles), CASE(long_list), CASE(nested_frames), CASE(global_roots),
    CASE(restart), CASE(pinning), CASE(statistics), CASE(zeroed_and_aligned), CASE(metadata),
    CASE(foreign_addresses), CASE(retry_after_collection), CASE(read_and_write), CASE(threads),
    CASE(exit_handler), CASE(constant_sizes), CASE(mixed_tables), CASE(spike), {NULL, NULL},
};
