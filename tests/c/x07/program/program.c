/* A program in the shape of the compiler's output. Its input is a command, a colon and a text. */
#include "runtime.h"

result_bytes_t ev_math_f64_parse_v1(bytes_t text);
result_i32_t ev_number_round_v1(bytes_t number);
bytes_t ev_text_repeat_v1(bytes_t text, bytes_t separator, uint32_t count);
uint32_t ev_shout_open_v1(bytes_t text);
uint32_t ev_shout_vtable_v1(void);
void ev_shout_close_v1(uint32_t handle);
bytes_t ev_misuse_v1(bytes_t how);
uint32_t ev_broken_open_v1(void);
uint64_t ev_unshared_open_v1(void);

static bytes_t literal(const char *text) { return bytes_copy(text, strlen(text)); }

static bytes_t failure(uint32_t code, const char *text) {
    exit_code = (int32_t)code;
    return literal(text);
}

static bytes_t rounded(bytes_t text) {
    result_bytes_t number = ev_math_f64_parse_v1(text);
    if (!number.tag) return failure(number.payload.err, "no number");
    result_i32_t whole = ev_number_round_v1(number.payload.ok);
    bytes_drop(number.payload.ok);
    if (!whole.tag) return failure(whole.payload.err, "too large");
    char digits[16];
    snprintf(digits, sizeof digits, "%d", (int32_t)whole.payload.ok);
    return literal(digits);
}

static bytes_t repeated(bytes_t text, const char *between, uint32_t count) {
    bytes_t separator = literal(between);
    uint32_t before = running->allocations;
    bytes_t output = ev_text_repeat_v1(text, separator, count);
    if (running->allocations - before != (output.len > 0)) trap("the result took several blocks");
    bytes_drop(separator);
    return output;
}

/* Reads three bytes at a time, and puts a bar after each piece. */
static bytes_t pieces(iface_t reader) {
    char all[256] = "";
    for (bytes_t piece; (piece = io_read(reader, 3)).len && strlen(all) < 200; bytes_drop(piece))
        strcat(strncat(all, (char *)piece.ptr, piece.len), "|");
    return literal(all);
}

static bytes_t shouted(bytes_t text, int close_first) {
    iface_t reader = {ev_shout_open_v1(text), ev_shout_vtable_v1()};
    if (close_first) ev_shout_close_v1(reader.data);
    bytes_t output = pieces(reader);
    ev_shout_close_v1(reader.data);
    return output;
}

static bytes_t with_a_full_table(bytes_t text) {
    for (int slot = 0; slot < 63; slot++) vtables[slot] = (read_t)(uintptr_t)1;
    return ev_misuse_v1(text);
}

static bytes_t command(const char *name, bytes_t text) {
    if (!strcmp(name, "round")) return rounded(text);
    if (!strcmp(name, "repeat")) return repeated(text, ", ", 3);
    if (!strcmp(name, "nothing")) return repeated(text, "", 0);
    if (!strcmp(name, "flood")) return repeated(text, "", 1 << 17);
    if (!strcmp(name, "shout")) return shouted(text, 0);
    if (!strcmp(name, "closed")) return shouted(text, 1);
    if (!strcmp(name, "broken")) return pieces((iface_t){ev_broken_open_v1(), ev_shout_vtable_v1()});
    if (!strcmp(name, "misuse")) return ev_misuse_v1(text);
    if (!strcmp(name, "full")) return with_a_full_table(text);
    if (!strcmp(name, "null")) return rounded((bytes_t){NULL, 3});
    if (!strcmp(name, "zeroed")) return repeated((bytes_t){NULL, 0}, "-", 3);
    if (!strcmp(name, "unshared")) {
        uint64_t both = ev_unshared_open_v1();
        return io_read((iface_t){(uint32_t)both, both >> 32}, 3);
    }
    if (!strcmp(name, "stray")) {
        running->live_blocks++;
        return (bytes_t){(uint8_t *)"elsewhere", 9};
    }
    trap("unknown command");
}

static bytes_t solve(bytes_t input) {
    char name[16] = "";
    uint8_t *colon = memchr(input.ptr, ':', input.len);
    if (!colon || colon - input.ptr >= 16) trap("no command");
    memcpy(name, input.ptr, colon - input.ptr);
    bytes_t text = bytes_copy(colon + 1, input.ptr + input.len - colon - 1);
    bytes_t output = command(name, text);
    bytes_drop(text);
    return output;
}
