/* What the files of this client share. Each case is a function, chosen by its name in argv. */
#ifndef CASES_H
#define CASES_H

#include "check.h"
#include "niflheim.h"

#include <string.h>

typedef struct Case {
    const char *name;
    void (*run)(void);
} Case;

#define CASE(function) {#function, function}

/* Each list ends with a null name. */
extern const Case heap_cases[], builtin_cases[], panic_cases[];

typedef struct Node {
    RtObjHeader header;
    struct Node *left, *right;
    uint64_t id;
} Node;

/* As the compiler emits a class: no id, no size and no flags. */
extern const RtType node_type, leaf_type;

Node *new_node(uint64_t id);
void *new_leaf(uint64_t payload);

/* Collects, and returns how many objects are left. */
uint64_t survivors(void);

/* `full`, or far fewer where every allocation collects. */
uint64_t scaled(uint64_t full);

/* Declares and pushes a frame whose slots are `roots`. */
#define PUSH_ROOTS(count)                     \
    void *roots[count];                       \
    RtRootFrame frame;                        \
    rt_root_frame_init(&frame, roots, count); \
    rt_push_roots(rt_thread_state(), &frame)

#define POP_ROOTS() rt_pop_roots(rt_thread_state())

#endif
