#include "calls.h"

static const RtExtendedType animal = {.base = CLASS("Animal")};
static const RtExtendedType dog = {.base = CLASS("Dog"), .super_type = &animal.base};
static const RtExtendedType cat = {.base = CLASS("Cat"), .super_type = &animal.base};
/* As C writes a type: with an id and a size. */
static const RtExtendedType puppy = {
    .base = {.type_id = 7, .flags = 4, .abi_version = 1, .fixed_size_bytes = 32, .debug_name = "Puppy"},
    .super_type = &dog.base,
};

static void casts(void) {
    void *const rex = pin(rt_alloc_obj(NULL, &puppy.base, 8)), *const tom = pin(rt_alloc_obj(NULL, &cat.base, 8));
    CHECK(rt_checked_cast(rex, &puppy.base) == rex && rt_checked_cast(rex, &animal.base) == rex);
    CHECK(rt_is_instance_of_type(rex, &dog.base) == 1 && rt_is_instance_of_type(tom, &animal.base) == 1);
    CHECK(rt_is_instance_of_type(rex, &cat.base) == 0 && rt_obj_same_type(rex, tom) == 0);
    CHECK(rt_checked_cast(NULL, NULL) == NULL && rt_is_instance_of_type(NULL, NULL) == 0);
    PANICS(rt_checked_cast(rex, &cat.base), "bad cast (Puppy -> Cat)");
    PANICS(rt_checked_cast(rt_alloc_obj(NULL, &animal.base, 0), &dog.base), "bad cast (Animal -> Dog)");
    PANICS(rt_checked_cast(rt_array_new_u8(0), &dog.base), "bad cast (ArrayPrimitive -> Dog)");
    PANICS(rt_checked_cast(rt_array_new_ref(0), &dog.base), "bad cast (ArrayReference -> Dog)");
    PANICS(rt_checked_cast(rex, NULL), "rt_type_is_instance_of called with NULL expected_type");
    PANICS(rt_is_instance_of_type(rex, NULL), "rt_type_is_instance_of called with NULL expected_type");
}

/* What follows each copy would make it an Animal, if it were read. */
static void built_ins_end_at_56_bytes(void) {
    const RtType *built_ins[] = {&RT_TYPE_STR, &RT_TYPE_VEC, &RT_TYPE_MAP, &RT_TYPE_BOX_I64};
    static RtExtendedType copies[4];
    for (int index = 0; index < 4; index++) {
        copies[index] = (RtExtendedType){.base = *built_ins[index], .super_type = &animal.base};
        void *object = rt_alloc_obj(NULL, &copies[index].base, 24);
        CHECK(rt_is_instance_of_type(object, &copies[index].base) == 1);
        CHECK(rt_is_instance_of_type(object, &animal.base) == 0);
    }
    PANICS(rt_checked_cast(rt_vec_new(), &animal.base), "bad cast (Vec -> Animal)");
}

static void statistics(void) {
    typedef struct { uint64_t words[6]; } Upstream;
    extern Upstream upstream_stats(void) __asm__("rt_gc_get_stats");
    RtGcStats ours = rt_gc_get_stats();
    Upstream theirs = upstream_stats();
    CHECK(ours.tracked_object_count > 0 && memcmp(&ours, &theirs, 32) == 0);
    CHECK(theirs.words[4] == 0 && theirs.words[5] == 0);

#ifdef __x86_64__
    /* The header's function, with the hidden pointer to its result spelt out. It must stop at 32 bytes. */
    Upstream room = {{0, 0, 0, 0, 1, 1}};
    void (*volatile any)(void) = (void (*)(void))rt_gc_get_base_stats;
    ((void (*)(Upstream *))any)(&room);
    CHECK(memcmp(&room, &ours, 32) == 0 && room.words[4] == 1 && room.words[5] == 1);
#endif
}

static int traced;

static void trace_on_an_aligned_stack(void *object, void (*mark)(void **slot)) {
    (void)object, (void)mark;
    CHECK((uintptr_t)__builtin_frame_address(0) % 16 == 0);
    traced++;
}

void classes(void) {
    casts();
    built_ins_end_at_56_bytes();
    statistics();

    static const RtType watched = {.trace_fn = trace_on_an_aligned_stack};
    pin(rt_alloc_obj(NULL, &watched, 8));
    /* Whatever the register holds. */
    rt_gc_collect((RtThreadState *)27);
    CHECK(traced == 1);
    while (traced < 2) rt_alloc_obj(NULL, &plain_class.base, 1000);
    while (traced < 3) rt_array_new_u8(1000);

    RtRootFrame frame;
    rt_root_frame_init(&frame, NULL, 0);
    rt_trace_push("f", "a.nif", 1, 2);
    rt_trace_set_location(3, 4);
    PANICS(rt_root_slot_store(&frame, 5, NULL), "rt_root_slot_store: slot 5 is out of range for a frame of 0\n"
                                                "location: a.nif:3:4\nstacktrace:\n  at f (a.nif:3:4)");
    rt_trace_pop();
}
