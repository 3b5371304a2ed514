/* Complete binary trees of whichever `Node` the including file has described. */

/* Children first, as a functional program builds. */
static Node *build(int depth) {
    if (depth == 0) return NEW(Node);
    ROOTS(2);
    roots[0] = build(depth - 1);
    roots[1] = build(depth - 1);
    Node *node = NEW(Node);
    node->left = roots[0];
    node->right = roots[1];
    UNROOT();
    return node;
}

static uint64_t count(const Node *node) {
    return node->left ? 1 + count(node->left) + count(node->right) : 1;
}
