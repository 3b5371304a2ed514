/* Bad input, which traps, and borrow faults, which are reported and refused. */
#include "common.h"

static uint32_t read_too_much(uint32_t data, uint8_t *dst, uint32_t cap) {
    (void)data, (void)dst;
    return cap + 1;
}

static void bad_allocator(const char *name) {
    CASE("partial hooks") chosen_allocator.free = counting_allocator.free;
    CASE("alloc hook") chosen_allocator = counting_allocator, hooks_fail = true;
    CASE("realloc hook") chosen_allocator = counting_allocator;
}

static void bad_input(const char *name, bytes_t bytes, vec_t vec) {
    view_t view = ev_bytes_view(&bytes);
    CASE("bytes.get_u8") ev_bytes_get_u8(&bytes, 4);
    CASE("bytes.set_u8") ev_bytes_set_u8(&bytes, 4, 0);
    CASE("bytes.slice") ev_bytes_slice(&bytes, 2, UINT32_MAX);
    CASE("bytes.subview") ev_bytes_subview(&bytes, 5, 0);
    CASE("bytes.cmp_range") ev_bytes_cmp_range(&bytes, 0, 4, &bytes, 1, 4);
    CASE("view.get_u8") ev_view_get_u8(view, UINT32_MAX);
    CASE("view.slice") ev_view_slice(view, UINT32_MAX, 2);
    CASE("view.cmp_range") ev_view_cmp_range(view, 0, 5, view, 0, 0);
    CASE("vec_u8.get") ev_vec_u8_get(&vec, 1);
    CASE("vec_u8.set") ev_vec_u8_set(&vec, 1, 0);
    CASE("vec_u8.extend_bytes_range") ev_vec_u8_extend_bytes_range(&vec, view, 3, 2);

    CASE("bytes.copy") ev_bytes_copy(bytes.ptr, (size_t)UINT32_MAX + 2);
    CASE("view.from_literal") ev_view_from_literal(bytes.ptr, (size_t)UINT32_MAX + 2);
    CASE("vec_u8.reserve_exact") ev_vec_u8_reserve_exact(&vec, UINT32_MAX);
    CASE("vec_u8.extend_zeroes") ev_vec_u8_extend_zeroes(&vec, UINT32_MAX);
    /* These lengths are refused before anything is read. */
    CASE("vec_u8.extend_bytes") ev_vec_u8_extend_bytes(&vec, ev_view_from_literal(bytes.ptr, UINT32_MAX));
    CASE("vec_u8.push") vec.len = vec.cap = UINT32_MAX, ev_vec_u8_push(&vec, 0);
    CASE("bytes.concat") bytes.len = 1u << 31, ev_bytes_concat(&bytes, &bytes);

    CASE("option tag") ev_option_bytes_drop(&(ev_option_bytes_v2_t){2, bytes});
    CASE("inner tag") ev_result_result_bytes_drop(&(result_result_bytes_t){1, {.ok = {.tag = 257}}});
    CASE("null owner") ev_vec_u8_push(NULL, 0);
    CASE("null view") ev_view_get_u8((view_t){.len = 2}, 1);
    CASE("long vector") vec.len = 3, ev_vec_u8_push(&vec, 0);
    CASE("late allocator") ev_allocator_install(counting_allocator);
    CASE("realloc hook") hooks_fail = true, ev_vec_u8_extend_zeroes(&vec, 9);
    CASE("trap") ev_trap(-7);

    CASE("zero handle") ev_io_read((ev_iface_v2_t){0, 1}, 1);
    CASE("stale handle") {
        ev_iface_v2_t closed = ev_io_reader_from_bytes(bytes);
        ev_io_reader_drop(closed);
        ev_io_reader_from_bytes(bytes_of("other"));
        ev_io_read(closed, 1);
    }
    CASE("unregistered vtable") ev_io_read((ev_iface_v2_t){1, 2}, 1);
    CASE("zero vtable") ev_io_read((ev_iface_v2_t){1, 0}, 1);
    CASE("long read") {
        ev_io_read((ev_iface_v2_t){1, x07_rt_register_io_reader_vtable_v1(read_too_much, NULL)}, 4);
    }
}

#ifdef X07_DEBUG_BORROW
/* The bytes are allocation 1, and the vector is allocation 2. */
static void borrow_fault(const char *name, bytes_t *bytes, vec_t *vec) {
    view_t view = ev_bytes_view(bytes), of_vec = ev_vec_u8_as_view(vec);
    bytes_t bytes_copy = *bytes;
    vec_t vec_copy = *vec;
    CASE("freed") {
        ev_bytes_drop(bytes);
        CHECK(consume(ev_view_to_bytes(ev_view_slice(view, 1, 0)), ""));
        CHECK(ev_view_get_u8(ev_view_slice(view, 1, 2), 0) == 0);
    }
    CASE("freed copy") {
        ev_bytes_drop(bytes);
        CHECK(consume(ev_view_to_bytes(view), ""));
    }
    CASE("freed append") {
        ev_bytes_drop(bytes);
        ev_vec_u8_extend_bytes(vec, view);
        CHECK(vec->len == 1);
    }
    CASE("freed write") ev_bytes_drop(bytes), ev_bytes_set_u8(&bytes_copy, 0, 1);
    CASE("freed as bytes") {
        CHECK(consume(ev_vec_u8_into_bytes(vec), "v"));
        CHECK(ev_view_cmp_range(view, 0, 1, of_vec, 0, 1) == 0);
    }
    CASE("regrown") {
        ev_vec_u8_extend_zeroes(vec, 9);
        CHECK(ev_view_get_u8(of_vec, 0) == 0);
    }
    CASE("regrown write") ev_vec_u8_extend_zeroes(vec, 9), ev_vec_u8_push(&vec_copy, 1);
    CASE("bytes twice") ev_bytes_drop(&bytes_copy);
    CASE("vector twice") ev_vec_u8_drop(&vec_copy);
    CASE("foreign owner") ev_bytes_drop(&(bytes_t){bytes->ptr + 1, 2});
    CASE("zero id") {
        view.aid = 0;
        CHECK(ev_view_get_u8(view, 0) == 0);
    }
    CASE("unknown id") {
        view.aid = 99;
        CHECK(ev_view_get_u8(view, 0) == 0);
    }
    CASE("unknown borrow") {
        view.bid = 2;
        CHECK(ev_view_get_u8(view, 0) == 0);
    }
    CASE("out of range") {
        view.len = 9;
        CHECK(ev_view_get_u8(view, 4) == 0);
    }
    CASE("stray pointer") {
        view.ptr++;
        CHECK(ev_view_get_u8(view, 0) == 0);
    }
    CASE("past a literal") {
        const char *text = "ab";
        view = literal(text), view.len = 3;
        CHECK(literal(text).aid == view.aid && consume(ev_view_to_bytes(view), ""));
    }
}
#endif

void misuse(const char *name) {
    bad_allocator(name);
    bytes_t bytes = bytes_of("abcd");
    vec_t vec = ev_vec_u8_with_capacity(2);
    ev_vec_u8_push(&vec, 'v');
    bad_input(name, bytes, vec);
#ifdef X07_DEBUG_BORROW
    borrow_fault(name, &bytes, &vec);
#endif
    ev_bytes_drop(&bytes);
    ev_vec_u8_drop(&vec);
}
