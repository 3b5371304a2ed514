/* Correct use: every operation, and every value through Rust and back. */
#include "common.h"

#define RELAY(type, name) type relay_##name(type) __asm__(PREFIX #name)
#ifdef X07_DEBUG_BORROW
#define PREFIX "relay_dbg_"
#else
#define PREFIX "relay_"
#endif
RELAY(bytes_t, bytes);
RELAY(view_t, view);
RELAY(vec_t, vec);
RELAY(ev_option_i32_v2_t, option_i32);
RELAY(ev_option_bytes_v2_t, option_bytes);
RELAY(option_bytes_view_t, option_view);
RELAY(ev_result_i32_v2_t, result_i32);
RELAY(ev_result_bytes_v2_t, result_bytes);
RELAY(result_bytes_view_t, result_view);
RELAY(result_result_bytes_t, result_result);
ev_iface_v2_t relay_iface(ev_iface_v2_t);
uint32_t refused_tag(ev_option_i32_v2_t);

static bool shows(view_t view, const char *text) { return consume(ev_view_to_bytes(view), text); }

static void plain_values_cross(void) {
    CHECK(consume(relay_bytes(bytes_of("hi")), "hi!"));
    CHECK(consume(relay_bytes(ev_bytes_alloc(0)), "!"));
    CHECK(consume(relay_bytes((bytes_t){0}), "!"));

    bytes_t owner = bytes_of("  text");
    view_t view = relay_view(ev_bytes_view(&owner));
    CHECK(view.ptr == owner.ptr + 2 && shows(view, "text"));
#ifdef X07_DEBUG_BORROW
    CHECK(view.off_bytes == 2 && view.aid != 0 && view.aid == ev_bytes_view(&owner).aid);
#endif
    ev_bytes_drop(&owner);

    vec_t vec = relay_vec(relay_vec(relay_vec(ev_vec_u8_with_capacity(2))));
    CHECK(vec.cap == 8 && HOLDS(vec.data, vec.len, "!!!"));
    ev_vec_u8_drop(&vec);
}

static void options_cross(void) {
    ev_option_i32_v2_t number = relay_option_i32((ev_option_i32_v2_t){1, (uint32_t)-5});
    CHECK(number.tag == 1 && (int32_t)number.payload == -4);
    CHECK(relay_option_i32((ev_option_i32_v2_t){0}).tag == 0);
    CHECK(refused_tag((ev_option_i32_v2_t){256, 0}) == 256);

    ev_option_bytes_v2_t bytes = relay_option_bytes((ev_option_bytes_v2_t){1, bytes_of("a")});
    CHECK(bytes.tag == 1 && HOLDS(bytes.payload.ptr, bytes.payload.len, "a!"));
    ev_option_bytes_drop(&bytes);
    ev_option_bytes_drop(&bytes);
    CHECK(relay_option_bytes(bytes).tag == 0);

    option_bytes_view_t view = relay_option_view((option_bytes_view_t){1, literal(" b")});
    CHECK(view.tag == 1 && shows(view.payload, "b"));
    CHECK(relay_option_view((option_bytes_view_t){0}).tag == 0);
}

#define CHECK_ERROR_CROSSES(type, relay)                    \
    do {                                                    \
        type failed = relay((type){0, {.err = 41}});        \
        CHECK(failed.tag == 0 && failed.payload.err == 42); \
    } while (0)

static void results_cross(void) {
    CHECK_ERROR_CROSSES(ev_result_i32_v2_t, relay_result_i32);
    CHECK_ERROR_CROSSES(ev_result_bytes_v2_t, relay_result_bytes);
    CHECK_ERROR_CROSSES(result_bytes_view_t, relay_result_view);
    CHECK_ERROR_CROSSES(result_result_bytes_t, relay_result_result);

    ev_result_i32_v2_t number = relay_result_i32((ev_result_i32_v2_t){1, {.ok = 6}});
    CHECK(number.tag == 1 && number.payload.ok == 7);
    result_bytes_view_t view = relay_result_view((result_bytes_view_t){1, {.ok = literal(" c")}});
    CHECK(view.tag == 1 && shows(view.payload.ok, "c"));

    ev_result_bytes_v2_t bytes = relay_result_bytes((ev_result_bytes_v2_t){1, {.ok = bytes_of("d")}});
    result_result_bytes_t nested = relay_result_result((result_result_bytes_t){1, {.ok = bytes}});
    bytes = nested.payload.ok;
    CHECK(nested.tag == 1 && bytes.tag == 1 && HOLDS(bytes.payload.ok.ptr, bytes.payload.ok.len, "d!!"));
    ev_result_result_bytes_drop(&nested);
    ev_result_result_bytes_drop(&nested);
    nested = relay_result_result((result_result_bytes_t){1, {.ok = {0, {.err = 8}}}});
    CHECK(nested.tag == 1 && nested.payload.ok.tag == 0 && nested.payload.ok.payload.err == 9);

    bytes = (ev_result_bytes_v2_t){1, {.ok = bytes_of("e")}};
    ev_result_bytes_drop(&bytes);
    ev_result_bytes_drop(&bytes);
}

static void bytes_and_views(void) {
    bytes_t empty = ev_bytes_alloc(0), a = ev_bytes_alloc(3), b = bytes_of("abcd");
    CHECK(empty.ptr != NULL && empty.len == 0 && memcmp(a.ptr, "\0\0\0", 3) == 0);
    for (uint32_t i = 0; i < 3; i++) ev_bytes_set_u8(&a, i, (uint8_t)('b' + i));
    CHECK(ev_bytes_get_u8(&a, 2) == 'd' && consume(ev_bytes_concat(&a, &b), "bcdabcd"));
    CHECK(consume(ev_bytes_slice(&b, 1, 2), "bc"));
    CHECK(ev_bytes_cmp_range(&a, 0, 3, &b, 1, 3) == 0 && ev_bytes_cmp_range(&a, 0, 1, &b, 0, 4) == 1);

    view_t view = ev_bytes_subview(&b, 1, 3);
    CHECK(view.ptr == b.ptr + 1 && ev_view_get_u8(ev_view_slice(view, 1, 2), 1) == 'd');
    CHECK(ev_view_cmp_range(view, 0, 2, view, 0, 3) == UINT32_MAX);
    CHECK(ev_view_slice(view, 3, 0).ptr == b.ptr + 4);
    CHECK(ev_bytes_subview(&b, 4, 0).ptr == empty.ptr && ev_bytes_slice(&b, 4, 0).ptr == empty.ptr);

    ev_bytes_drop(&a);
    ev_bytes_drop(&a);
    CHECK(a.ptr == empty.ptr && a.len == 0);
    ev_bytes_drop(&b);
}

static void vectors(void) {
    vec_t vec = ev_vec_u8_with_capacity(0);
    CHECK(vec.data != NULL);
    const uint32_t capacities[] = {1, 2, 4, 4, 8};
    for (int i = 0; i < 5; i++) {
        ev_vec_u8_push(&vec, (uint8_t)('a' + i));
        CHECK(vec.cap == capacities[i]);
    }
    ev_vec_u8_set(&vec, 0, 'A');
    ev_vec_u8_extend_bytes(&vec, ev_vec_u8_as_view(&vec));
    ev_vec_u8_extend_bytes_range(&vec, ev_vec_u8_as_view(&vec), 3, 7);
    CHECK(vec.cap == 32 && HOLDS(vec.data, vec.len, "AbcdeAbcdedeAbcde"));
    ev_vec_u8_reserve_exact(&vec, 20);
    ev_vec_u8_clear(&vec);
    ev_vec_u8_extend_zeroes(&vec, 2);
    CHECK(vec.cap == 37 && vec.len == 2 && ev_vec_u8_get(&vec, 1) == 0);

    view_t view = ev_vec_u8_as_view(&vec);
    bytes_t bytes = ev_vec_u8_into_bytes(&vec);
    CHECK(bytes.ptr == view.ptr && bytes.len == 2 && vec.cap == 0 && ev_view_get_u8(view, 0) == 0);
    ev_vec_u8_drop(&vec);
    ev_bytes_drop(&bytes);

    /* The block is larger than these bytes say, so Rust's push finds room in it or moves it. */
    vec = ev_vec_u8_with_capacity(6);
    ev_vec_u8_extend_bytes(&vec, literal("ab"));
    CHECK(consume(relay_bytes(relay_bytes(relay_bytes(ev_vec_u8_into_bytes(&vec)))), "ab!!!"));

    vec = ev_vec_u8_with_capacity(9);
    CHECK(ev_vec_u8_into_bytes(&vec).ptr == bytes.ptr);
}

static uint32_t left = 3, dropped;

static uint32_t read_letters(uint32_t data, uint8_t *dst, uint32_t cap) {
    uint32_t count = left < cap ? left : cap;
    memset(dst, (int)data, count);
    left -= count;
    return count;
}

static void drop_letters(uint32_t data) { dropped += data; }

static void readers(void) {
    ev_iface_v2_t reader = ev_io_reader_from_bytes(bytes_of("hello"));
    CHECK(reader.data == 1 && reader.vtable == 1);
    CHECK(consume(ev_io_read(reader, 3), "hel") && consume(ev_io_read(reader, 3), "lo"));
    CHECK(consume(ev_io_read(reader, 3), ""));
    ev_io_reader_drop(reader);
    CHECK(consume(ev_io_read((ev_iface_v2_t){0, 99}, 0), ""));

    CHECK(x07_rt_register_io_reader_vtable_v1(NULL, drop_letters) == 0);
    CHECK(x07_rt_register_io_reader_vtable_v1(read_letters, drop_letters) == 2);
    CHECK(x07_rt_register_io_reader_vtable_v1(read_letters, NULL) == 3);
    CHECK(x07_rt_register_io_reader_vtable_v1(read_letters, drop_letters) == 2);
    ev_io_reader_drop((ev_iface_v2_t){'y', 3});
    reader = relay_iface((ev_iface_v2_t){'x', 2});
    CHECK(consume(ev_io_read(reader, 9), "xxx") && consume(ev_io_read(reader, 9), "!"));
    CHECK(dropped == 0);
    ev_io_reader_drop(reader);
    CHECK(dropped == 'x');

    /* Distinct addresses fill the table. They are never called. */
    for (uintptr_t id = 4; id <= 65; id++) {
        uint32_t issued = x07_rt_register_io_reader_vtable_v1(read_letters, (void (*)(uint32_t))id);
        CHECK(issued == (id <= 64 ? id : 0));
    }
}

void values(void) {
    plain_values_cross();
    options_cross();
    results_cross();
    bytes_and_views();
    vectors();
    readers();
}
