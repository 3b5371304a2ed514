/* The runtime that an X07 program carries: its own heap, checks, readers and linkable symbols. */
#ifndef RUNTIME_H
#define RUNTIME_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { uint8_t *ptr; uint32_t len; } bytes_t;
typedef struct { uint32_t tag; union { bytes_t ok; uint32_t err; } payload; } result_bytes_t;
typedef struct { uint32_t tag; union { uint32_t ok, err; } payload; } result_i32_t;
typedef struct { uint32_t data, vtable; } iface_t;
typedef uint32_t (*read_t)(uint32_t data, uint8_t *dst, uint32_t cap);
typedef struct {
    void *ctx;
    void *(*alloc)(void *, uint32_t, uint32_t);
    void *(*realloc)(void *, void *, uint32_t, uint32_t, uint32_t);
    void (*free)(void *, void *, uint32_t, uint32_t);
} allocator_t;

/* Before each block of the default heap. */
typedef struct { uint64_t magic, size; } header_t;
#define MAGIC UINT64_C(0x7830376865617021)

typedef struct {
    uint8_t *heap;
    uint32_t size, used, live_blocks, allocations;
    allocator_t hooks;
    const char *own_reader; /* Handle 1 of vtable 1. */
} context_t;

static context_t *running;
static read_t vtables[63];

static _Noreturn void trap(const char *line) {
    fprintf(stderr, "%s\n", line);
    abort();
}

_Noreturn void ev_trap(int32_t code) {
    (void)code;
    trap("the program's trap");
}

__attribute__((weak)) allocator_t x07_custom_allocator(void) { return (allocator_t){0}; }

bytes_t ev_bytes_alloc(uint32_t len) {
    if (!running) trap("no program is running");
    if (len == 0) return (bytes_t){running->heap, 0};
    running->live_blocks++;
    running->allocations++;
    if (running->hooks.alloc) return (bytes_t){running->hooks.alloc(running->hooks.ctx, len, 1), len};
    uint64_t need = sizeof(header_t) + ((uint64_t)len + 15) / 16 * 16;
    if (need > running->size - running->used) trap("out of memory");
    header_t *header = (header_t *)(running->heap + running->used);
    running->used += need;
    *header = (header_t){MAGIC, len};
    return (bytes_t){memset(header + 1, 0, len), len};
}

uint32_t x07_rt_register_io_reader_vtable_v1(read_t read, void (*drop)(uint32_t)) {
    (void)drop;
    for (uint32_t slot = 0; read && slot < 63; slot++) {
        if (!vtables[slot]) vtables[slot] = read;
        if (vtables[slot] == read) return slot + 2;
    }
    return 0;
}

static void bytes_drop(bytes_t bytes) {
    if (bytes.len == 0) return;
    if (running->live_blocks-- == 0) trap("mem free underflow");
    if (running->hooks.free) {
        running->hooks.free(running->hooks.ctx, bytes.ptr, bytes.len, 1);
        return;
    }
    header_t *header = (header_t *)bytes.ptr - 1;
    if ((uintptr_t)header - (uintptr_t)running->heap >= running->used || header->magic != MAGIC ||
        header->size != bytes.len)
        trap("bytes.drop corrupt header");
    memset(header, 0xdd, sizeof *header + bytes.len);
}

static bytes_t bytes_copy(const void *source, size_t len) {
    bytes_t bytes = ev_bytes_alloc(len);
    if (len) memcpy(bytes.ptr, source, len);
    return bytes;
}

static bytes_t io_read(iface_t reader, uint32_t max) {
    if (reader.vtable == 1) {
        if (reader.data != 1) trap("io.reader invalid handle");
        return bytes_copy(running->own_reader, strlen(running->own_reader));
    }
    if (reader.vtable - 2 >= 63 || !vtables[reader.vtable - 2]) trap("io.read bad iface vtable");
    uint8_t buffer[16];
    uint32_t count = vtables[reader.vtable - 2](reader.data, buffer, max < 16 ? max : 16);
    if (count > max) trap("io.read past the buffer");
    return bytes_copy(buffer, count);
}

static bytes_t solve(bytes_t input);
static int32_t exit_code;

int32_t x07_exit_code_v1(void) { return exit_code; }

bytes_t x07_solve_v2(uint8_t *arena, uint32_t size, const uint8_t *input, uint32_t len) {
    if (running) trap("two runs at once");
    if ((uintptr_t)arena % 16) trap("misaligned arena");
    context_t context = {arena, size, 0, 0, 0, x07_custom_allocator(), "the program's own stream"};
    running = &context;
    exit_code = 0;
    bytes_t copy = bytes_copy(input, len), output = solve(copy);
    bytes_drop(copy);
    if (context.live_blocks != (output.len > 0)) trap("a block leaks");
    running = NULL;
    return output;
}

#ifndef FREESTANDING
/* Each argument is the input of a run. */
int main(int argc, char **argv) {
    static _Alignas(16) uint8_t heap[1 << 16];
    for (int i = 1; i < argc; i++) {
        bytes_t output = x07_solve_v2(heap, sizeof heap, (uint8_t *)argv[i], strlen(argv[i]));
        printf("%d [%.*s]\n", exit_code, (int)output.len, output.ptr);
        allocator_t hooks = x07_custom_allocator();
        if (hooks.free && output.len) hooks.free(hooks.ctx, output.ptr, output.len, 1);
    }
    return 0;
}
#endif

#endif
