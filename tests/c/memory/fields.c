/* The places of a count and of its payload. The header's own assertions check the rest. */
#include "check.h"
#include "entries.h"

int main(void) {
    Entry *entry = NULL;
    CHECK(sizeof *entry == 4 * sizeof(void *));
    CHECK(offsetof(__typeof__(*entry->next), count) == 0);
    CHECK(offsetof(__typeof__(*entry->next), value.scores) == 2 * sizeof(void *));
    CHECK(offsetof(__typeof__(*entry->total), value) == _Alignof(uint64_t));
    CHECK(offsetof(__typeof__(*entry->name), len) == sizeof(size_t));
    CHECK(offsetof(__typeof__(*entry->scores), items[3]) == 2 * sizeof(size_t) + 6);
    return 0;
}
