/* Types that say how their objects change. Each case is chosen by its name in argv. */
#include "check.h"
#include "niflheim.h"

#include <string.h>

typedef struct Node {
    RtObjHeader header;
    struct Node *next;
    uint64_t id;
} Node;

static const uint32_t slots[] = {offsetof(Node, next)};
#define TYPE(name, declared) \
    {.flags = declared, .debug_name = name, .pointer_offsets = slots, .pointer_offsets_count = 1}
static const RtType fixed = TYPE("Fixed", RT_TYPE_FLAG_IMMUTABLE);
static const RtType guarded = TYPE("Guarded", RT_TYPE_FLAG_BARRIER);
static const RtType plain = TYPE("Plain", 0);

enum { HOLDERS = 30, BALLAST = HOLDERS, ARRAY, FRESH, ROOTS };
static void *roots[ROOTS];

static Node *make(const RtType *type, uint64_t id, void **next, uint64_t padding) {
    Node *node = rt_alloc_obj(NULL, type, sizeof(Node) - sizeof(RtObjHeader) + padding);
    node->next = next ? *next : NULL;
    node->id = id;
    return node;
}

/* Old holders of each kind keep taking young lists, amid garbage. Returns the most bytes in the heap. */
static uint64_t churn(void) {
    const int stressed = getenv("ABI_GC_STRESS") != NULL;
    uint64_t ids[HOLDERS] = {0}, most = 0;
    for (int count = 0; count < (stressed ? 20 : 2000); count++) {
        roots[BALLAST] = make(&fixed, 0, &roots[BALLAST], 4000);
    }
    for (int index = 0; index < HOLDERS; index++) roots[index] = make(index % 3 ? &guarded : &plain, 0, NULL, 0);
    roots[ARRAY] = rt_array_new_ref(HOLDERS);
    Node *pinned = NULL;
    rt_gc_collect(NULL);

    for (uint64_t id = 1; id < (stressed ? 200 : 12000); id++) {
        const int index = (int)(id * 7 % HOLDERS);
        Node *holder = roots[index];
        if (ids[index]) {
            CHECK(holder->next->id == ids[index] && holder->next->next->id == ids[index] + 1);
            CHECK(((Node *)rt_array_get_ref(roots[ARRAY], index))->id == ids[index] + 2);
        }
        roots[FRESH] = make(&fixed, id + 1, NULL, 0);
        holder->next = make(&fixed, id, &roots[FRESH], 0);
        rt_write_barrier(holder);
        rt_array_set_ref(roots[ARRAY], index, make(&plain, id + 2, NULL, 0));
        ids[index] = id;

        if (id % 100 == 0) {
            if (pinned) {
                CHECK(pinned->id == id - 100);
                pinned->header.gc_flags = 0;
            }
            pinned = make(&fixed, id, NULL, 0);
            pinned->header.gc_flags = RT_GC_FLAG_PINNED;
        }
        make(&fixed, 0, NULL, 4000);
        const uint64_t bytes = rt_gc_get_stats().allocated_bytes;
        if (bytes > most) most = bytes;
    }
    return most;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    for (int index = 0; index < ROOTS; index++) rt_gc_register_global_root(&roots[index]);
    const int stressed = getenv("ABI_GC_STRESS") != NULL;
    if (strcmp(argv[1], "unasked") == 0) {
        /* 8 MB are alive, and the heap doubles. */
        CHECK(churn() > 16000000 || stressed);
    } else {
        rt_gc_use_declarations();
    }
    if (strcmp(argv[1], "young") == 0) CHECK(churn() < 10000000);
    if (strcmp(argv[1], "steps") == 0) {
        rt_gc_set_max_pause(1);
        churn();
        memset(roots, 0, sizeof roots);
        for (int cycle = 0; cycle < 2; cycle++) {
            while (rt_gc_collect_for(1)) {}
            make(&fixed, 0, NULL, 20000000);
        }
        while (rt_gc_collect_for(1)) {}
        CHECK(rt_gc_get_stats().tracked_object_count <= 2);
    }
    if (strcmp(argv[1], "missing_barrier") == 0) {
        Node *holder = roots[0] = make(&guarded, 0, NULL, 0);
        holder->next = make(&fixed, 0, NULL, 0);
        make(&fixed, 0, NULL, 0);
    }
    rt_shutdown();
    return 0;
}
