/* Replaces the program's weak allocator, and checks that each block comes back with its size. */
#include "check.h"
#include "x07_backend.h"

static size_t live_bytes;

static void *allocate(void *ctx, uint32_t size, uint32_t align) {
    CHECK(ctx == &live_bytes && align == 1);
    live_bytes += size;
    return calloc(size, 1);
}

/* The program never grows a block, so a call of this would be the backend's. */
static void *reallocate(void *ctx, void *old, uint32_t old_size, uint32_t size, uint32_t align) {
    (void)ctx, (void)old, (void)old_size, (void)size, (void)align;
    abort();
}

static void release(void *ctx, void *block, uint32_t size, uint32_t align) {
    CHECK(ctx == &live_bytes && align == 1);
    live_bytes -= size;
    free(block);
}

__attribute__((destructor)) static void nothing_is_left(void) { CHECK(live_bytes == 0); }

ev_allocator_v1_t x07_custom_allocator(void) {
    return (ev_allocator_v1_t){&live_bytes, allocate, reallocate, release};
}
