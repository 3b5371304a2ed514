/* A tree of two million nodes stays alive, while 100 million links are made in lists and dropped. */
#include "heap.h"

typedef struct Node {
    HEADER
    struct Node *left, *right;
} Node;
DECLARED(Node, IMMUTABLE, offsetof(Node, left), offsetof(Node, right));

typedef struct Link {
    HEADER
    uint64_t value;
    struct Link *next;
} Link;
DECLARED(Link, IMMUTABLE, offsetof(Link, next));

#include "tree.h"

int main(void) {
    start_heap();
    USE_DECLARATIONS();
    ROOTS(2);
    roots[0] = build(20);
    uint64_t checksum = 0;
    for (uint64_t first = 0; first < 1000000; first++) {
        roots[1] = NULL;
        for (uint64_t value = first; value < first + 100; value++) {
            Link *link = NEW(Link);
            link->value = value;
            link->next = roots[1];
            roots[1] = link;
        }
        checksum += ((Link *)roots[1])->value;
    }
    checksum += count(roots[0]);
    UNROOT();
    return report(checksum);
}
