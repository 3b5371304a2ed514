/** Short-lived trees of four depths, beside one that stays alive. */
final class BinaryTrees {
    private record Node(Node left, Node right) {}

    private static Node build(int depth) {
        return depth == 0 ? new Node(null, null) : new Node(build(depth - 1), build(depth - 1));
    }

    private static long count(Node node) {
        return node.left == null ? 1 : 1 + count(node.left) + count(node.right);
    }

    public static void main(String[] arguments) {
        Node kept = build(18);
        long nodes = 0;
        for (int depth = 4; depth <= 16; depth += 4) {
            for (int i = 0; i < 1 << (22 - depth); i++) nodes += count(build(depth));
        }
        System.out.println(nodes + count(kept));
    }
}
