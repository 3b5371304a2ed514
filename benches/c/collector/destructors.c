/* Objects that each own a buffer from malloc, which a destructor frees. */
#include "heap.h"

enum { ENTRIES = 10000, RESOURCES = 800000, WORDS = 8 };

typedef struct {
    HEADER
    uint64_t *buffer;
} Resource;

static uint64_t released;

void release_buffer(void *buffer) {
    free(buffer);
    released++;
}

#ifdef LIBGC
LEAF(Resource);

static void finalize(void *object, void *unused) {
    (void)unused;
    release_buffer(((Resource *)object)->buffer);
}

static Resource *new_resource(void) {
    Resource *resource = NEW(Resource);
    GC_REGISTER_FINALIZER_NO_ORDER(resource, finalize, NULL, NULL, NULL);
    return resource;
}
#else
/* From programs/collector-resource. Its destructor calls release_buffer. */
extern const RtType RESOURCE_TYPE;

static Resource *new_resource(void) {
    return rt_alloc_obj(thread, &RESOURCE_TYPE, sizeof(Resource) - sizeof(RtObjHeader));
}
#endif

int main(void) {
    start_heap();
    ROOTS(1);
    Table *table = roots[0] = new_table(ENTRIES);
    uint64_t checksum = 0;
    for (uint64_t id = 0; id < RESOURCES; id++) {
        Resource *resource = new_resource();
        resource->buffer = malloc(WORDS * sizeof(uint64_t));
        if (!resource->buffer) abort();
        for (int i = 0; i < WORDS; i++) resource->buffer[i] = id;

        void **entry = &table->items[random_below(ENTRIES)];
        Resource *old = *entry;
        if (old) checksum += old->buffer[WORDS - 1];
        *entry = resource;
    }
    UNROOT();
    /* When destructors run is the collector's choice, but it may not put them all off. */
    if (released < RESOURCES / 2) {
        fprintf(stderr, "only %" PRIu64 " destructors ran\n", released);
        return 1;
    }
    return report(checksum);
}
