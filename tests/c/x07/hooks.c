/* An allocator that checks what the runtime tells it. */
#include "common.h"

ev_allocator_v1_t chosen_allocator;
unsigned live_blocks, allocations;
bool hooks_fail;
static unsigned first_growths;

ev_allocator_v1_t x07_custom_allocator(void) { return chosen_allocator; }

static void *counting_alloc(void *ctx, uint32_t size, uint32_t align) {
    CHECK(ctx == &live_blocks && size > 0 && align == 1);
    if (hooks_fail) return NULL;
    uint32_t *block = calloc(1, sizeof *block + size);
    *block = size;
    live_blocks++, allocations++;
    return block + 1;
}

static void *counting_realloc(void *ctx, void *old, uint32_t old_size, uint32_t size, uint32_t align) {
    CHECK(old_size == (old ? ((uint32_t *)old)[-1] : 0));
    first_growths += old == NULL;
    return counting_alloc(ctx, size, align);
}

static void counting_free(void *ctx, void *pointer, uint32_t size, uint32_t align) {
    uint32_t *block = (uint32_t *)pointer - 1;
    CHECK(ctx == &live_blocks && size == *block && align == 1);
    live_blocks--;
    free(block);
}

const ev_allocator_v1_t counting_allocator = {&live_blocks, counting_alloc, counting_realloc, counting_free};

void hooks(void) {
    chosen_allocator = counting_allocator;
    vec_t vec = ev_vec_u8_with_capacity(0);
    CHECK(allocations == 0);
    for (int i = 0; i < 3; i++) ev_vec_u8_push(&vec, 'a');
    bytes_t bytes = ev_vec_u8_into_bytes(&vec);
    CHECK(first_growths == 1 && allocations == 3 && live_blocks == 1);
    CHECK(consume(bytes, "aaa") && live_blocks == 0);
}
