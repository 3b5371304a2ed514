/* Records with data of many sizes. Most die at once; the rest replace a random entry of a large
 * table, and so live for a random time. */
#include "heap.h"

enum { ENTRIES = 200000, RECORDS = 2000000 };

typedef struct {
    HEADER
    uint64_t length;
    uint64_t items[];
} Data;
LEAF(Data);

typedef struct {
    HEADER
    uint64_t key;
    Data *data;
} Record;
TYPE(Record, offsetof(Record, data));

static uint64_t random_length(void) {
    uint64_t kind = random_below(1000);
    return 1 + random_below(kind < 800 ? 8 : kind < 995 ? 64 : 1024);
}

int main(void) {
    start_heap();
    ROOTS(2);
    Table *table = roots[0] = new_table(ENTRIES);
    uint64_t checksum = 0;
    for (uint64_t key = 0; key < RECORDS; key++) {
        uint64_t length = random_length();
        Data *data = roots[1] = NEW_LONG(Data, length * sizeof(uint64_t));
        data->length = length;
        for (uint64_t i = 0; i < length; i++) data->items[i] = key + i;
        Record *record = NEW(Record);
        record->key = key;
        record->data = data;

        if (random_below(4) == 0) {
            void **entry = &table->items[random_below(ENTRIES)];
            Record *old = *entry;
            if (old) checksum += old->key + old->data->items[old->data->length - 1];
            *entry = record;
        }
    }
    UNROOT();
    return report(checksum);
}
