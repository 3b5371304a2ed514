/* Throws across the collector's root frames and call frames. */
#include "client.h"
#include "niflheim.h"

static const RtType LEAF = {.abi_version = 1, .align_bytes = 8};

static uint64_t survivors(void) {
    rt_gc_collect(NULL);
    return rt_gc_get_stats().tracked_object_count;
}

/* Roots one object at each level, and calls `bottom` below the last. */
static NOINLINE void descend(int depth, void (*bottom)(char *)) {
    RtRootFrame roots;
    void *slot;
    rt_root_frame_init(&roots, &slot, 1);
    rt_push_roots(rt_thread_state(), &roots);
    rt_trace_push("descend", "roots.c", 1, 1);
    slot = rt_alloc_obj(NULL, &LEAF, 8);
    if (depth > 1) descend(depth - 1, bottom);
    else bottom("thrown");
    rt_trace_pop();
    rt_pop_roots(rt_thread_state());
}

static void catch_both_kinds(char *unused) {
    RtRootFrame *top = rt_thread_state()->roots_top;
    FRAME(frame);
    TRY(frame) descend(10, sfn_throw);
    CHECK(rt_thread_state()->roots_top == top && survivors() == 3);
    char *handle = unused;
    if (sailfin_runtime_try_enter(&handle) == 0) descend(10, sailfin_runtime_throw);
    sailfin_runtime_try_leave(handle);
    CHECK(rt_thread_state()->roots_top == top && survivors() == 3);
}

CASE(roots_after_a_throw) {
    rt_init();
    descend(3, catch_both_kinds);
    CHECK(survivors() == 0);
    rt_shutdown();
}

CASE(stack_trace_after_a_throw) {
    rt_init();
    rt_trace_push("outermost", "roots.c", 1, 1);
    FRAME(frame);
    TRY(frame) descend(10, sfn_throw);
    rt_panic("after");
}

static void throw_while_tracing(void *object, void (*mark)(void **)) {
    (void)object, (void)mark;
    sfn_throw("from tracing");
}

CASE(throw_out_of_a_collection) {
    static const RtType type = {.flags = RT_TYPE_FLAG_HAS_REFS, .align_bytes = 8, .trace_fn = throw_while_tracing};
    static void *global;
    rt_init();
    rt_gc_register_global_root(&global);
    global = rt_alloc_obj(NULL, &type, 8);
    FRAME(frame);
    TRY(frame) rt_gc_collect(NULL);
}
