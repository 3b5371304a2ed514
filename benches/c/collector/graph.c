/* A dense graph whose vertices are replaced and whose edges are moved. A replaced vertex points
 * only at itself, so all garbage is cyclic and the live heap is steady. */
#include "heap.h"

enum { VERTICES = 20000, DEGREE = 8, EDITS = 2000000 };

typedef struct Vertex {
    HEADER
    uint64_t id;
    struct Vertex *edges[DEGREE];
} Vertex;
#define EDGE(i) offsetof(Vertex, edges[i])
TYPE(Vertex, EDGE(0), EDGE(1), EDGE(2), EDGE(3), EDGE(4), EDGE(5), EDGE(6), EDGE(7));

int main(void) {
    start_heap();
    ROOTS(1);
    Table *table = roots[0] = new_table(VERTICES);
    uint64_t checksum = 0;
    for (uint64_t id = 0; id < EDITS; id++) {
        Vertex *fresh = NEW(Vertex);
        fresh->id = id;
        for (int i = 0; i < DEGREE; i++) fresh->edges[i] = table->items[random_below(VERTICES)];

        Vertex *neighbour = fresh->edges[0];
        if (neighbour) {
            Vertex **edge = &neighbour->edges[random_below(DEGREE)];
            if (*edge) checksum += (*edge)->id;
            *edge = fresh;
        }

        void **entry = &table->items[random_below(VERTICES)];
        Vertex *old = *entry;
        *entry = fresh;
        if (old)
            for (int i = 0; i < DEGREE; i++) old->edges[i] = old;
    }
    UNROOT();
    return report(checksum);
}
