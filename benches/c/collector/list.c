/* A long list, copied in reverse again and again. Marking it is one chain of dependent loads. */
#include "heap.h"

enum { LENGTH = 1000000, COPIES = 20 };

typedef struct Link {
    HEADER
    uint64_t value;
    struct Link *next;
} Link;
TYPE(Link, offsetof(Link, next));

static void push(void **list, uint64_t value) {
    Link *link = NEW(Link);
    link->value = value;
    link->next = *list;
    *list = link;
}

int main(void) {
    start_heap();
    ROOTS(2);
    for (uint64_t i = 0; i < LENGTH; i++) push(&roots[0], i);

    uint64_t checksum = 0;
    for (int copy = 0; copy < COPIES; copy++) {
        void **from = &roots[copy % 2], **to = &roots[1 - copy % 2];
        while (*from) {
            Link *link = *from;
            *from = link->next;
            checksum = checksum * 31 + link->value;
            push(to, link->value + 1);
        }
    }
    UNROOT();
    return report(checksum);
}
