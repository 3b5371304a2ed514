/* A splay tree of 8,000 keys, each with a payload tree, in which keys keep being added and removed. */
#include "heap.h"

enum { SIZE = 8000, CHANGES = 200000, PAYLOAD_DEPTH = 5 };

typedef struct {
    HEADER
    uint64_t values[10];
} Numbers;
LEAF(Numbers);

typedef struct {
    HEADER
    void *left, *right;
} Pair;
DECLARED(Pair, IMMUTABLE, offsetof(Pair, left), offsetof(Pair, right));

typedef struct Node {
    HEADER
    uint64_t key;
    Pair *payload;
    struct Node *children[2];
} Node;
DECLARED(Node, BARRIER, offsetof(Node, payload), offsetof(Node, children[0]), offsetof(Node, children[1]));

static void *payload(int depth, uint64_t key) {
    if (depth == 0) {
        Numbers *numbers = NEW(Numbers);
        for (int index = 0; index < 10; index++) numbers->values[index] = key + index;
        return numbers;
    }
    ROOTS(2);
    roots[0] = payload(depth - 1, key);
    roots[1] = payload(depth - 1, key + 1);
    Pair *pair = NEW(Pair);
    pair->left = roots[0];
    pair->right = roots[1];
    UNROOT();
    return pair;
}

static void set_child(Node *node, int side, Node *child) {
    node->children[side] = child;
    WRITTEN(node);
}

/* Top-down. Returns the new root, which has the key or one next to it. */
static Node *splay(Node *node, uint64_t key) {
    Node *first[2] = {NULL, NULL}, *last[2] = {NULL, NULL};
    while (node->key != key) {
        const int side = key > node->key;
        Node *child = node->children[side];
        if (child && child->key != key && (key > child->key) == side) {
            set_child(node, side, child->children[!side]);
            set_child(child, !side, node);
            node = child;
        }
        if (!node->children[side]) break;
        if (last[!side]) set_child(last[!side], side, node);
        else first[!side] = node;
        last[!side] = node;
        node = node->children[side];
    }
    for (int side = 0; side < 2; side++) {
        if (!last[side]) continue;
        set_child(last[side], !side, node->children[side]);
        set_child(node, side, first[side]);
    }
    return node;
}

static uint64_t last_value(void *tree) {
    for (int depth = 0; depth < PAYLOAD_DEPTH; depth++) tree = ((Pair *)tree)->right;
    return ((Numbers *)tree)->values[9];
}

int main(void) {
    start_heap();
    USE_DECLARATIONS();
    ROOTS(2);
    uint64_t checksum = 0;
    for (uint64_t change = 0; change < SIZE + CHANGES; change++) {
        /* The low bits make each key unique. */
        const uint64_t key = random_below(1 << 30) << 20 | change;
        roots[1] = payload(PAYLOAD_DEPTH, key);
        Node *fresh = NEW(Node);
        fresh->key = key;
        fresh->payload = roots[1];
        if (roots[0]) {
            Node *near = splay(roots[0], key);
            const int side = key > near->key;
            fresh->children[!side] = near;
            fresh->children[side] = near->children[side];
            set_child(near, side, NULL);
        }
        roots[0] = fresh;
        if (change < SIZE) continue;

        /* Removes the greatest smaller key, or else the new one. */
        Node *victim = fresh;
        if (fresh->children[0]) {
            victim = splay(fresh->children[0], key);
            set_child(fresh, 0, victim->children[0]);
        } else {
            roots[0] = fresh->children[1];
        }
        checksum += last_value(victim->payload);
    }
    UNROOT();
    return report(checksum);
}
