#include "cases.h"

static const uint32_t node_slots[] = {offsetof(Node, left), offsetof(Node, right)};
const RtType node_type = {.debug_name = "Node", .pointer_offsets = node_slots, .pointer_offsets_count = 2};
const RtType leaf_type = {.debug_name = "Leaf"};

Node *new_node(uint64_t id) {
    Node *node = rt_alloc_obj(rt_thread_state(), &node_type, sizeof(Node) - sizeof(RtObjHeader));
    node->id = id;
    return node;
}

void *new_leaf(uint64_t payload) { return rt_alloc_obj(NULL, &leaf_type, payload); }

uint64_t survivors(void) {
    rt_gc_collect(NULL);
    return rt_gc_get_stats().tracked_object_count;
}

uint64_t scaled(uint64_t full) {
    const char *stress = getenv("ABI_GC_STRESS");
    return stress && strcmp(stress, "1") == 0 && full > 500 ? 500 : full;
}

int main(int argc, char **argv) {
    const Case *lists[] = {heap_cases, builtin_cases, panic_cases};
    CHECK(argc == 2);
    for (size_t list = 0; list < 3; list++) {
        for (const Case *each = lists[list]; each->name; each++) {
            if (strcmp(each->name, argv[1]) == 0) {
                rt_init();
                CHECK(atexit(rt_shutdown) == 0);
                each->run();
                return 0;
            }
        }
    }
    CHECK(!"no such case");
}
