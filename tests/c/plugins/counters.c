/* A plugin in C, which is also valid C++. */

#define COUNTERS_ABI_IMPLEMENT
#include "counters.h"

#include <stdlib.h>

static uint32_t alive;

static void release(void *data) {
    alive--;
    free(data);
}

static void add(void *data, uint32_t amount) { *(uint32_t *)data += amount; }

static uint32_t finish(void *data) {
    uint32_t sum = *(uint32_t *)data;
    release(data);
    return sum;
}

static uint32_t step(const void *data) {
    (void)data;
    return 5;
}

static const Counter tables[] = {
    {sizeof(Counter), release, add, finish, step},
    {sizeof(Counter) - 1, release, add, finish, step},
    {sizeof(Counter), release, NULL, finish, NULL},
    {0, release, add, finish, step},
};

DynBox_Counter counters_make(uint8_t table) {
    DynBox_Counter counter = {NULL, table < 4 ? &tables[table] : NULL};
    if (table < 3) {
        alive++;
        counter.data = calloc(1, sizeof(uint32_t));
    }
    return counter;
}

uint32_t counters_alive(void) { return alive; }

uint32_t counters_take(DynBox_Counter kept, DynBox_Counter freed) {
    DynBox_Counter_free(&freed);
    DynBox_Counter_free(&freed);
    DynBox_Counter_free(NULL);
    return kept.vtable->finish(kept.data);
}

void counters_bump(DynMut_Counter counter) {
    uint32_t amount = Counter_HAS(counter, step) ? counter.vtable->step(counter.data) : 1;
    counter.vtable->add(counter.data, amount);
}

void counters_send(DynRef_Reader reader) {
    Options options = {8, 9};
    Ext_Options ext = Ext_Options_new(&options);
    /* Five bytes of fields, and three of padding. */
    if (ext.len != 5 || !Options_HAS(ext, pan)) abort();
    reader.vtable->read(reader.data, ext, Shape_Saw);
    ext.len = 4;
    if (Options_HAS(ext, pan) || !Options_HAS(ext, rate)) abort();
    reader.vtable->read(reader.data, ext, Shape_Sine);
    ext.len = 0;
    reader.vtable->read(reader.data, ext, 2);
    reader.vtable->read(reader.data, Ext_Options_new(NULL), 65535);
}

void counters_double(ExtMut_Options options) {
    if (Options_HAS(options, rate)) options.ptr->rate *= 2;
    if (Options_HAS(options, pan)) options.ptr->pan *= 2;
}

uint32_t counters_written(void) { return 3; }
