/* What the X07 cases share. */
#ifndef COMMON_H
#define COMMON_H

#include "check.h"
#include "x07_abi_v2.h"
#include <string.h>

typedef ev_bytes_v2_t bytes_t;
typedef ev_bytes_view_v2_t view_t;
typedef ev_vec_u8_v2_t vec_t;

#define HOLDS(pointer, len, text) ((len) == strlen(text) && memcmp(pointer, text, len) == 0)
#define CASE(wanted) if (strcmp(name, wanted) == 0)

static inline view_t literal(const char *text) {
    return ev_view_from_literal((const uint8_t *)text, strlen(text));
}

static inline bytes_t bytes_of(const char *text) {
    return ev_bytes_copy((const uint8_t *)text, strlen(text));
}

/* Checks the contents, and frees them. */
static inline bool consume(bytes_t bytes, const char *text) {
    bool same = bytes.ptr != NULL && HOLDS(bytes.ptr, bytes.len, text);
    ev_bytes_drop(&bytes);
    return same;
}

void values(void);
void hooks(void);
void misuse(const char *name);

/* What x07_custom_allocator returns. */
extern ev_allocator_v1_t chosen_allocator;
extern const ev_allocator_v1_t counting_allocator;
extern unsigned live_blocks, allocations;
extern bool hooks_fail;

#endif
