/* Initialisers that fail. The linker's --wrap shows each block that the runtime frees. */
#include "support.h"
#include <pthread.h>

static Object *watched;
static int freed, destroyed;

void __real_free(void *block);
void __wrap_free(void *block) {
    if (block && block == watched) freed++, watched = NULL;
    __real_free(block);
}

DESTROYER(thing_destroy) { destroyed++, swift_deallocClassInstance(self, 16, 7); }
CLASS(thing, NULL, thing_destroy, NULL);

static Object *fail(Object *object) {
    swift_deallocPartialClassInstance(object, META(thing), 16, 7);
    return object;
}

static Object *new_thing(void) { return swift_allocObject(META(thing), 16, 7); }

/* As Swift does. */
static void forgotten(void) {
    for (int i = 1; i <= 100; i++) {
        watched = fail(new_thing());
        fail(new_thing());
        CHECK(freed == i && destroyed == 0);
    }
}

static void *fail_once(void *unused) { return watched = fail(new_thing()), unused; }

static void forgotten_by_a_thread(void) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fail_once, NULL) == 0 && pthread_join(thread, NULL) == 0);
    CHECK(freed == 1);
}

/* A second free would abort, here or under valgrind. */
static void finished_by_the_caller(void) {
    for (int way = 0; way < 3; way++) {
        Object *next = new_thing(), *object = watched = fail(fail(new_thing()));
        if (way == 0) swift_deallocClassInstance(object, 16, 7);
        if (way == 1) swift_deallocObject(object, 16, 7);
        if (way == 2) swift_release(object);
        fail(next);
        CHECK(freed == way + 1 && destroyed == (way == 2));
    }
}

static void on_the_stack(void) {
    Object local;
    watched = fail(swift_initStackObject(META(thing), &local));
    fail(new_thing());
    CHECK(freed == 0);
    watched = NULL;
}

int main(int argc, char **argv) {
    CASE(forgotten);
    CASE(forgotten_by_a_thread);
    CASE(finished_by_the_caller);
    CASE(on_the_stack);
    return 2;
}
