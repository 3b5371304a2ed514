/* A call through this header always gets an RtGcStats, however the program is linked. */
#define rt_gc_get_stats(...) rt_gc_get_base_stats(__VA_ARGS__)

/*
 * In optimised GNU C, the common case of each function below is inlined. Every other case, and so
 * every panic, goes to the exported function. Define NIFLHEIM_NO_INLINE to always call that.
 */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(NIFLHEIM_NO_INLINE)

#define RT_INLINE_ static inline __attribute__((__always_inline__, __unused__))
#define RT_LIKELY_(condition) __builtin_expect(!!(condition), 1)

/* Each file asks for the thread's cursors at its first allocation on that thread. */
static RtCursor *const rt_no_cursors_ = NULL;
static __thread RtCursor *const *rt_cursors_ = &rt_no_cursors_;

static __attribute__((__noinline__, __unused__)) void *
rt_alloc_obj_slowly_(RtThreadState *ts, const RtType *type, uint64_t payload_bytes) {
    if (rt_cursors_ == &rt_no_cursors_) rt_cursors_ = rt_thread_cursors();
    return rt_alloc_obj(ts, type, payload_bytes);
}

RT_INLINE_ void *rt_alloc_obj_(RtThreadState *ts, const RtType *type, uint64_t payload_bytes) {
    if (!__builtin_constant_p(payload_bytes) || payload_bytes - 1 >= 8 * RT_CURSOR_COUNT) {
        return rt_alloc_obj(ts, type, payload_bytes);
    }
    const uint64_t index = (payload_bytes - 1) / 8, rounded = 8 * (index + 1);
    RtCursor *const cursors = *rt_cursors_;
    if (!RT_LIKELY_(cursors && cursors[index].vacant && type && type->align_bytes <= 8 &&
                    !(type->flags & RT_TYPE_FLAG_RUST))) {
        return rt_alloc_obj_slowly_(ts, type, payload_bytes);
    }
    const uint64_t vacant = cursors[index].vacant, slot = (unsigned)__builtin_ctzll(vacant);
    cursors[index].vacant = vacant & (vacant - 1);
    void *const object = cursors[index].start + slot * (sizeof(RtObjHeader) + rounded);
    __builtin_prefetch((const void *)((uintptr_t)object + 1024));

    RtObjHeader *const header = (RtObjHeader *)object;
    header->type = type;
    header->size_bytes = sizeof(RtObjHeader) + payload_bytes;
    header->gc_flags = header->reserved0 = 0;
    __builtin_memset(header + 1, 0, rounded);
    return object;
}

RT_INLINE_ void rt_root_frame_init_(RtRootFrame *frame, void **slots, uint32_t slot_count) {
    if (!RT_LIKELY_(frame && slots)) {
        rt_root_frame_init(frame, slots, slot_count);
        return;
    }
    frame->prev = NULL;
    frame->slot_count = slot_count;
    frame->reserved = 0;
    frame->slots = slots;
    __builtin_memset(slots, 0, slot_count * sizeof(void *));
}

RT_INLINE_ void rt_root_slot_store_(RtRootFrame *frame, uint32_t slot_index, void *ref) {
    if (RT_LIKELY_(frame && slot_index < frame->slot_count)) frame->slots[slot_index] = ref;
    else rt_root_slot_store(frame, slot_index, ref);
}

RT_INLINE_ void *rt_root_slot_load_(const RtRootFrame *frame, uint32_t slot_index) {
    if (RT_LIKELY_(frame && slot_index < frame->slot_count)) return frame->slots[slot_index];
    return rt_root_slot_load(frame, slot_index);
}

/* A frame is a local variable by design, and gcc cannot always see its pop. */
#pragma GCC diagnostic push
#if __GNUC__ >= 12 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif
RT_INLINE_ void rt_push_roots_(RtThreadState *ts, RtRootFrame *frame) {
    if (!RT_LIKELY_(ts && frame && frame != ts->roots_top)) {
        rt_push_roots(ts, frame);
        return;
    }
    frame->prev = ts->roots_top;
    ts->roots_top = frame;
}
#pragma GCC diagnostic pop

RT_INLINE_ void rt_pop_roots_(RtThreadState *ts) {
    if (RT_LIKELY_(ts && ts->roots_top)) ts->roots_top = ts->roots_top->prev;
    else rt_pop_roots(ts);
}

RT_INLINE_ void rt_write_barrier_(void *object) {
    if (!RT_LIKELY_(object && ((RtObjHeader *)object)->reserved0)) rt_write_barrier(object);
}

#undef RT_INLINE_
#undef RT_LIKELY_

/* Variadic, because an argument may be a compound literal with commas in it. */
#define rt_alloc_obj(...) rt_alloc_obj_(__VA_ARGS__)
#define rt_root_frame_init(...) rt_root_frame_init_(__VA_ARGS__)
#define rt_root_slot_store(...) rt_root_slot_store_(__VA_ARGS__)
#define rt_root_slot_load(...) rt_root_slot_load_(__VA_ARGS__)
#define rt_push_roots(...) rt_push_roots_(__VA_ARGS__)
#define rt_pop_roots(...) rt_pop_roots_(__VA_ARGS__)
#define rt_write_barrier(...) rt_write_barrier_(__VA_ARGS__)

#endif
