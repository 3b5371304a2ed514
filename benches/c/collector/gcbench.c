/* The shape of GCBench: trees built from the top and from the bottom, beside a long-lived tree
 * and a large array of numbers. */
#include "heap.h"

enum { STRETCH_DEPTH = 18, KEPT_DEPTH = 16, NUMBERS = 500000, PASSES = 2 };

typedef struct Node {
    HEADER
    struct Node *left, *right;
    int32_t i, j;
} Node;
TYPE(Node, offsetof(Node, left), offsetof(Node, right));

typedef struct {
    HEADER
    double items[NUMBERS];
} Numbers;
LEAF(Numbers);

#include "tree.h"

/* The caller keeps `node` alive. */
static void populate(Node *node, int depth) {
    if (depth == 0) return;
    node->left = NEW(Node);
    node->right = NEW(Node);
    populate(node->left, depth - 1);
    populate(node->right, depth - 1);
}

static Node *build_from_top(int depth) {
    ROOTS(1);
    Node *node = roots[0] = NEW(Node);
    populate(node, depth);
    UNROOT();
    return node;
}

static int size(int depth) { return (2 << depth) - 1; }

int main(void) {
    start_heap();
    ROOTS(2);
    uint64_t checksum = count(build(STRETCH_DEPTH));
    roots[0] = build_from_top(KEPT_DEPTH);
    Numbers *numbers = roots[1] = NEW(Numbers);
    for (int i = 0; i < NUMBERS; i++) numbers->items[i] = i / 2.0;

    for (int depth = 4; depth <= KEPT_DEPTH; depth += 2) {
        int trees = PASSES * 2 * size(STRETCH_DEPTH) / size(depth);
        for (int i = 0; i < trees; i++) {
            Node *tree = build_from_top(depth);
            checksum += i == 0 ? count(tree) : 1;
        }
        for (int i = 0; i < trees; i++) {
            Node *tree = build(depth);
            checksum += i == 0 ? count(tree) : 1;
        }
    }
    checksum += count(roots[0]) + (uint64_t)numbers->items[1000];
    UNROOT();
    return report(checksum);
}
