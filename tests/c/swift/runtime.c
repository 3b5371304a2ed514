/* The entry points, one case to a run. Compiles with gcc and with clang. */
#define _DEFAULT_SOURCE
#include "support.h"
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/mman.h>

typedef struct {
    Object header;
    Object *next;
    bool makes_a_local;
} Node;

static int destroyed;
static uint64_t word_in_destructor;
static Object *new_node(Object *next);
static void use_a_local(void);

DESTROYER(node_destroy) {
    Node *node = (Node *)self;
    destroyed++;
    swift_release(swift_retain(self));
    word_in_destructor = COUNT_WORD(self);
    if (node->makes_a_local) use_a_local();
    swift_release(node->next);
    swift_deallocClassInstance(self, sizeof(Node), 7);
}

CLASS(node, NULL, node_destroy, NULL);
CLASS(subnode, node_words, node_destroy, NULL);
CLASS(stranger, NULL, NULL, NULL);

static Object *new_node(Object *next) {
    Node *node = (Node *)swift_allocObject(META(node), sizeof(Node), 7);
    node->next = next;
    node->makes_a_local = false;
    return &node->header;
}

static void heap_objects(void) {
    Object *object = new_node(NULL);
    CHECK(*(const void **)object == node_words && COUNT_WORD(object) == 1);
    CHECK(swift_isUniquelyReferenced_native(object));
    CHECK(swift_retain(object) == object && swift_retain_n(object, UINT32_MAX) == object);
    CHECK(swift_retainCount(object) == 0x100000001);
    CHECK(!swift_isUniquelyReferenced_nonNull_native(object));
    CHECK(swift_release_n(object, UINT32_MAX) == object && swift_release_n(object, 0) == object);
    swift_setDeallocating(object);
    CHECK(COUNT_WORD(object) == 2 && destroyed == 0);
    swift_release_n(object, 2);
    CHECK(destroyed == 1 && word_in_destructor == 0x7fffffffffffffff);
    swift_deallocUninitializedObject(new_node(NULL), 0, 0);
    swift_deallocObject(swift_initStackObject(META(node), new_node(NULL)), 0, 0);
    CHECK(destroyed == 1);
}

static void use_a_local(void) {
    Node node = {.next = NULL};
    int before = destroyed;
    Object *object = swift_initStackObject(META(node), &node.header);
    CHECK(object == &node.header && COUNT_WORD(object) == 0x8000000000000001);
    CHECK(!swift_isUniquelyReferenced_native(object));
    CHECK(swift_retainCount(swift_retain_n(object, 2)) == 3);
    swift_release_n(object, 2);
    CHECK(destroyed == before);
    swift_release(object);
    CHECK(destroyed == before + 1 && word_in_destructor == UINT64_MAX);
}

/* However deep in a release, a stack object is destroyed before its frame goes. */
static void stack_objects(void) {
    Object *chain = NULL;
    for (int i = 0; i < 300; i++) ((Node *)(chain = new_node(chain)))->makes_a_local = true;
    swift_release(chain);
    CHECK(destroyed == 600);
}

static void immortal_objects_are_never_written(void) {
    Object *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(COUNT_WORD(swift_initStaticObject(META(node), page)) == UINT64_MAX);
    page[1].refcount = 0x7fffffffffffffff;
    CHECK(mprotect(page, 4096, PROT_READ) == 0);
    for (Object *object = page; object < page + 2; object++) {
        swift_release(swift_retain(object));
        swift_release_n(swift_retain_n(object, 2), 5);
        CHECK(swift_retainCount(object) == INT64_MAX && !swift_isUniquelyReferenced_native(object));
    }
    swift_deallocClassInstance(page, 16, 7);
    CHECK(destroyed == 0);
}

static void ignored_and_tagged_pointers(void) {
    Object *ignored[] = {NULL, (Object *)0x8000000000001000};
    for (int i = 0; i < 2; i++) {
        CHECK(swift_retain(ignored[i]) == ignored[i] && swift_retainCount(ignored[i]) == 0);
        CHECK(!swift_isUniquelyReferenced_native(ignored[i]));
        swift_release(ignored[i]);
        swift_bridgeObjectRelease(ignored[i]);
    }
    Object *object = new_node(NULL), *tagged = (Object *)((uintptr_t)object | 0x7000000000000007);
    CHECK(swift_bridgeObjectRetain(tagged) == object);
    CHECK(swift_bridgeObjectRetain_n(tagged, 2) == tagged && COUNT_WORD(object) == 4);
    swift_bridgeObjectRelease_n(tagged, 3);
    CHECK(destroyed == 0);
    swift_bridgeObjectRelease(tagged);
    CHECK(destroyed == 1);
}

static void allocation(void) {
    for (size_t mask = 0; mask < 8192; mask = 2 * mask + 1) {
        void *block = swift_slowAlloc(mask, mask);
        Object *object = swift_allocObject(META(node), 16, mask);
        CHECK(block && (((uintptr_t)block | (uintptr_t)object) & (mask | 7)) == 0);
        swift_slowDealloc(block, 0, 0);
        swift_deallocClassInstance(object, 0, 0);
    }
    void *block = swift_slowAlloc(1, SIZE_MAX);
    CHECK(block && (uintptr_t)block % 16 == 0);
    free(block);
    CHECK(swift_slowAlloc(SIZE_MAX, 7) == NULL);
}

static void casts_and_checks(void) {
    Object *object = new_node(NULL);
    CHECK(swift_dynamicCastClass(object, META(subnode)) == NULL);
    object->metadata = META(subnode);
    CHECK(swift_dynamicCastClass(object, META(subnode)) == object);
    CHECK(swift_dynamicCastClassUnconditional(object, META(node), "a.swift", 1, 2) == object);
    CHECK(!swift_dynamicCastClass(object, META(stranger)) && !swift_dynamicCastClass(object, NULL));
    CHECK(!swift_isEscapingClosureAtFileLocation(object, "a.swift", 7, 1, 2, 0));
    CHECK(!swift_isEscapingClosureAtFileLocation(NULL, "a.swift", 7, 1, 2, 0));
    swift_beginAccess(object, NULL, 0, NULL);
    swift_endAccess(NULL);
    swift_willThrow();
    swift_release(object);
    CHECK(destroyed == 1);
}

static intptr_t outer_state, inner_state;
static int initialised;
static atomic_int arrived;

static void add_one(void *counter) { ++*(int *)counter; }

static void initialise(void *context) {
    CHECK(outer_state == 1);
    while (arrived < 4) sched_yield();
    swift_once(&inner_state, add_one, context);
    add_one(context);
}

static void *race(void *unused) {
    arrived++;
    swift_once(&outer_state, initialise, &initialised);
    CHECK(initialised == 2);
    return unused;
}

static void once(void) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, race, NULL) == 0);
    for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    race(NULL);
    CHECK(outer_state == -1 && inner_state == -1);
}

/* A boxed value: aligned to 32, and perhaps the owner of another box. */
typedef struct {
    _Alignas(32) Object *next;
    int number;
} Value;

static int copied;

static void value_destroy(Value *value, const void *metadata) {
    CHECK(*(const uintptr_t *)metadata == 0x200);
    destroyed++;
    if (value->next) swift_releaseBox(value->next);
}

static Value *value_copy(Value *to, Value *from, const void *metadata) {
    CHECK(*(const uintptr_t *)metadata == 0x200);
    copied++;
    *to = *from;
    return to;
}

static const void *value_witnesses[11] = {[1] = (void *)value_destroy, [2] = (void *)value_copy,
                                          [8] = (void *)sizeof(Value), [10] = (void *)0x3001f};
static const void *const value_words[] = {value_witnesses, (void *)0x200};
#define VALUE ((const SwiftTypeMetadata *)&value_words[1])

static Object *new_box(Object *next) {
    SwiftBoxPair pair = swift_allocBox(VALUE);
    CHECK((char *)pair.value == (char *)pair.object + 32 && (uintptr_t)pair.value % 32 == 0);
    *(Value *)pair.value = (Value){next, 5};
    return pair.object;
}

static void boxes(void) {
    Object *first = new_box(NULL), *slot = first;
    CHECK((const void *)first->metadata == VALUE && COUNT_WORD(first) == 1);
    CHECK(swift_makeBoxUnique(&slot, VALUE, 31).object == first && slot == first && copied == 0);
    swift_retain(first);
    SwiftBoxPair copy = swift_makeBoxUnique(&slot, VALUE, 31);
    CHECK(slot == copy.object && slot != first && ((Value *)copy.value)->number == 5);
    CHECK(copied == 1 && COUNT_WORD(first) == 1 && destroyed == 0);
    swift_releaseBox(first);
    swift_deallocBox(slot);
    CHECK(destroyed == 1);

    Object *empty = swift_allocEmptyBox();
    swift_releaseBox(empty);
    swift_deallocBox(empty);
    CHECK(empty == swift_allocEmptyBox() && !empty->metadata && COUNT_WORD(empty) == UINT64_MAX);
}

static void *release_chains(void *unused) {
    Object *nodes = NULL, *boxes = NULL;
    for (int i = 0; i < 20000; i++) nodes = new_node(nodes), boxes = new_box(boxes);
    swift_release(nodes);
    swift_releaseBox(boxes);
    return unused;
}

static void long_chains(void) {
    pthread_t thread;
    pthread_attr_t small;
    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &small, release_chains, NULL) == 0);
    pthread_join(thread, NULL);
    CHECK(destroyed == 40000);
}

static void reenter(void *state) { swift_once(state, reenter, state); }

static Node local;
static Object *on_stack(void) { return swift_initStackObject(META(node), &local.header); }
static Object *misaligned(void) { return (Object *)((uintptr_t)on_stack() + 4); }

#define FAULT(name, call) \
    if (argc == 2 && strcmp(argv[1], #name) == 0) return (void)(call), 0

int main(int argc, char **argv) {
    CASE(heap_objects);
    CASE(stack_objects);
    CASE(immortal_objects_are_never_written);
    CASE(ignored_and_tagged_pointers);
    CASE(allocation);
    CASE(casts_and_checks);
    CASE(once);
    CASE(boxes);
    CASE(long_chains);

    FAULT(bad_mask, swift_slowAlloc(8, 8));
    FAULT(bad_object_mask, swift_allocObject(META(node), 32, 6));
    FAULT(small_object, swift_allocObject(META(node), 8, 7));
    FAULT(huge_object, swift_allocObject(META(node), SIZE_MAX, 7));
    FAULT(null_metadata, swift_allocObject(NULL, 16, 7));
    FAULT(misaligned_object, swift_initStackObject(META(node), misaligned()));
    FAULT(misaligned_retain, swift_retain(misaligned()));
    FAULT(misaligned_release, swift_release(misaligned()));
    FAULT(misaligned_count, swift_retainCount(misaligned()));
    FAULT(misaligned_unique, swift_isUniquelyReferenced_native(misaligned()));
    FAULT(no_destructor, swift_release(swift_allocObject(META(stranger), 16, 7)));
    FAULT(over_release, swift_release_n(new_node(NULL), 2));
    FAULT(stack_over_release, swift_release_n(on_stack(), 2));
    FAULT(overflow, swift_retain_n(&(Object){META(node), INT64_MAX - 1}, 2));
    FAULT(stack_overflow, swift_retain_n(&(Object){META(node), UINT64_MAX - 1}, 2));
    FAULT(null_cast, swift_dynamicCastClass(NULL, META(node)));
    FAULT(failed_cast, swift_dynamicCastClassUnconditional(on_stack(), META(subnode), "a.swift", 3, 9));
    FAULT(unrelated_partial, swift_deallocPartialClassInstance(on_stack(), META(stranger), 0, 0));
    FAULT(escaped, swift_isEscapingClosureAtFileLocation(on_stack(), "b.swiftXX", 7, 4, 2, 0));
    FAULT(deleted_method, swift_deletedMethodError());
    FAULT(once_reentered, reenter(&outer_state));
    FAULT(once_bad_state, (outer_state = 7, reenter(&outer_state)));
    FAULT(null_box, swift_releaseBox(NULL));
    FAULT(huge_box, (value_witnesses[8] = (void *)SIZE_MAX, swift_allocBox(VALUE)));
    FAULT(wrong_box_mask, swift_makeBoxUnique(&(Object *){new_box(NULL)}, VALUE, 7));
    return 2;
}
