/* Short-lived trees of four depths, beside one that stays alive. */
#include "heap.h"

typedef struct Node {
    HEADER
    struct Node *left, *right;
} Node;
TYPE(Node, offsetof(Node, left), offsetof(Node, right));

#include "tree.h"

int main(void) {
    start_heap();
    ROOTS(1);
    roots[0] = build(18);
    uint64_t nodes = 0;
    for (int depth = 4; depth <= 16; depth += 4)
        for (int i = 0; i < 1 << (22 - depth); i++) nodes += count(build(depth));
    nodes += count(roots[0]);
    UNROOT();
    return report(nodes);
}
