/* Runs the case that the first argument names. */
#include "common.h"

#ifdef X07_DEBUG_BORROW
#define BY_MODE(release, debug) debug
_Static_assert(offsetof(view_t, aid) == 16 && offsetof(view_t, bid) == 24, "");
_Static_assert(offsetof(view_t, off_bytes) == 32 && offsetof(vec_t, dbg_aid) == 16, "");
#else
#define BY_MODE(release, debug) release
#endif

/* The figures of the ABI, apart from the header's own assertions. */
#define LAYOUT(type, size, field, offset) \
    _Static_assert(sizeof(type) == (size) && offsetof(type, field) == (offset), #type)
LAYOUT(ev_bytes_v2_t, 16, len, 8);
LAYOUT(ev_bytes_view_v2_t, BY_MODE(16, 40), len, 8);
LAYOUT(ev_vec_u8_v2_t, BY_MODE(16, 24), cap, 12);
LAYOUT(ev_option_i32_v2_t, 8, payload, 4);
LAYOUT(ev_option_bytes_v2_t, 24, payload, 8);
LAYOUT(option_bytes_view_t, BY_MODE(24, 48), payload, 8);
LAYOUT(ev_result_i32_v2_t, 8, payload.err, 4);
LAYOUT(ev_result_bytes_v2_t, 24, payload.err, 8);
LAYOUT(result_bytes_view_t, BY_MODE(24, 48), payload.ok, 8);
LAYOUT(result_result_bytes_t, 32, payload.ok.payload.ok, 16);
LAYOUT(ev_iface_v2_t, 8, vtable, 4);
LAYOUT(ev_allocator_v1_t, 32, free, 24);

int main(int argc, char **argv) {
    CHECK(argc == 2);
    const char *name = argv[1];
    CASE("values") values();
    else CASE("values with hooks") {
        ev_allocator_install(counting_allocator);
        values();
        CHECK(allocations > 0 && live_blocks == 0);
    }
    else CASE("hooks") hooks();
    else misuse(name);
#ifdef X07_DEBUG_BORROW
    printf("%u violations\n", (unsigned)ev_borrow_violations());
#endif
    return 0;
}
