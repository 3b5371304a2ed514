/* Programs that the runtime must stop. */
#include "cases.h"

static const RtType nameless = {0};

static void plain(void) { rt_panic("it broke"); }
static void null_message(void) { rt_panic(NULL); }
static void null_deref(void) { rt_panic_null_deref(); }
static void oom(void) { rt_panic_oom(); }
static void named_cast(void) { rt_panic_bad_cast("Cat", NULL); }
static void bad_cast(void) { rt_checked_cast(new_node(0), &leaf_type); }
static void nameless_cast(void) { rt_checked_cast(rt_alloc_obj(NULL, &nameless, 0), &node_type); }
static void cast_to_null(void) { rt_checked_cast(new_node(0), NULL); }
static void null_type(void) { rt_alloc_obj(NULL, NULL, 8); }
static void size_wraps(void) { new_leaf(UINT64_MAX - 7); }
static void size_too_large(void) { new_leaf(UINT64_MAX / 2); }
static void size_cannot_be_had(void) { new_leaf(UINT64_C(1) << 60); }
static void string_wraps(void) { rt_str_from_bytes((const uint8_t *)"", UINT64_MAX); }
static void pop_empty(void) { POP_ROOTS(); }
static void pop_null_state(void) { rt_pop_roots(NULL); }
static void push_null_state(void) { rt_push_roots(NULL, &(RtRootFrame){0}); }
static void push_null_frame(void) { rt_push_roots(rt_thread_state(), NULL); }
static void init_null_frame(void) { rt_root_frame_init(NULL, NULL, 0); }
static void init_null_slots(void) { rt_root_frame_init(&(RtRootFrame){0}, NULL, 1); }
static void register_null(void) { rt_gc_register_global_root(NULL); }
static void unregister_null(void) { rt_gc_unregister_global_root(NULL); }
static void foreign_state(void) { rt_alloc_obj(&(RtThreadState){0}, &leaf_type, 8); }
static void slow_growth(void) { rt_gc_set_pacing(0, 100); }
static void trace_underflow(void) { rt_trace_pop(); }
static void string_index(void) { rt_str_get_u8(rt_str_from_bytes((const uint8_t *)"ab", 2), 2); }
static void string_null_bytes(void) { rt_str_from_bytes(NULL, 1); }
static void vector_index(void) { rt_vec_get(rt_vec_new(), 0); }
static void vector_empty(void) { rt_vec_pop(rt_vec_new()); }
static void vector_null(void) { rt_vec_len(NULL); }
static void map_null_key(void) { rt_map_put(rt_map_new(), NULL, NULL); }
static void wrong_box(void) { rt_box_get_i64(rt_box_new_u64(1)); }

static void odd_alignment(void) {
    static const RtType odd = {.debug_name = "Odd", .align_bytes = 24};
    rt_alloc_obj(NULL, &odd, 8);
}

static void over_the_limit(void) {
    PUSH_ROOTS(1);
    rt_gc_set_limit(10000);
    for (int count = 0; count < 1000; count++) {
        Node *node = new_node(0);
        node->left = roots[0];
        roots[0] = node;
    }
}

static void store_out_of_range(void) {
    PUSH_ROOTS(2);
    rt_root_slot_store(&frame, 2, NULL);
}

static void load_out_of_range(void) {
    PUSH_ROOTS(2);
    rt_root_slot_load(&frame, UINT32_MAX);
}

static void missing_pop(void) {
    PUSH_ROOTS(1);
    rt_push_roots(rt_thread_state(), &frame);
}

static void frame_loop(void) {
    RtRootFrame frames[3] = {{0}};
    for (int index = 0; index < 4; index++) rt_push_roots(rt_thread_state(), &frames[index % 3]);
    rt_gc_collect(NULL);
}

static void stack_trace(void) {
    rt_trace_set_location(9, 9);
    rt_trace_push("main", "main.nif", 1, 2);
    for (int depth = 0; depth < 1000; depth++) rt_trace_push("deep", "deep.nif", 0, 0);
    for (int depth = 0; depth < 1000; depth++) rt_trace_pop();
    rt_trace_push("parse", "parse.nif", 3, 4);
    rt_trace_set_location(5, 6);
    rt_panic_null_deref();
}

static void allocate_in_trace(void *object, void (*mark)(void **slot)) {
    (void)object, (void)mark;
    new_leaf(24);
}

static void allocating_trace(void) {
    static const RtType rogue = {.trace_fn = allocate_in_trace};
    PUSH_ROOTS(1);
    roots[0] = rt_alloc_obj(NULL, &rogue, 24);
    rt_gc_collect(NULL);
}

/* The rest need the debug checks. */

static void interior_pointer(void) {
    PUSH_ROOTS(1);
    roots[0] = &new_node(0)->id;
    rt_gc_collect(NULL);
}

static void overwritten_header(void) {
    new_node(0)->header.size_bytes = 1000;
    rt_gc_collect(NULL);
}

static void short_payload(void) {
    rt_alloc_obj(NULL, &node_type, 8);
    rt_gc_collect(NULL);
}

/* These need a collection at every allocation. */

static void forget_root(uint64_t payload) {
    PUSH_ROOTS(1);
    void *child = new_leaf(payload);
    Node *parent = roots[0] = new_node(0);
    parent->left = child;
    new_node(0);
}

static void missing_root(void) { forget_root(24); }
static void missing_large_root(void) { forget_root(50000); }

static void cast_after_free(void) {
    Node *node = new_node(1);
    new_node(2);
    rt_checked_cast(node, &node_type);
}

const Case panic_cases[] = {
    CASE(plain), CASE(null_message), CASE(null_deref), CASE(oom), CASE(named_cast), CASE(bad_cast),
    CASE(nameless_cast), CASE(cast_to_null), CASE(null_type), CASE(size_wraps), CASE(size_too_large),
    CASE(size_cannot_be_had), CASE(string_wraps), CASE(pop_empty), CASE(pop_null_state),
    CASE(push_null_state), CASE(push_null_frame), CASE(init_null_frame), CASE(init_null_slots),
    CASE(register_null), CASE(unregister_null), CASE(foreign_state), CASE(slow_growth),
    CASE(trace_underflow), CASE(string_index), CASE(string_null_bytes), CASE(vector_index),
    CASE(vector_empty), CASE(vector_null), CASE(map_null_key), CASE(wrong_box), CASE(odd_alignment),
    CASE(over_the_limit), CASE(store_out_of_range), CASE(load_out_of_range), CASE(missing_pop),
    CASE(frame_loop), CASE(stack_trace), CASE(allocating_trace), CASE(interior_pointer),
    CASE(overwritten_header), CASE(short_payload), CASE(missing_root), CASE(missing_large_root),
    CASE(cast_after_free), {NULL, NULL},
};
