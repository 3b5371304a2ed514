/* In the shape of a589668: counts the words of a file, or of standard input. */
#define REVISION 1
#include "compiled.h"

void *rt_array_get_ref(void *, int64_t), rt_array_set_ref(void *, int64_t, void *);
void rt_array_set_slice_ref(void *, int64_t, int64_t, void *), *rt_checked_cast_array_kind(void *, uint64_t);
void rt_gc_collect(Frame **);

static const uint32_t first_field[] = {24};

/* class Vec { items: Obj[]; count: i64 } and class Entry { word: Obj; count: u64 } */
static const Type vec_type = {CLASS("Vec", first_field, 1)};
/* What follows the 56 bytes would make an Entry a Vec, if it were read. */
static const struct { Type type; const Type *next; } entry = {{CLASS("Entry", first_field, 1)}, &vec_type};

static void push(void *vec, void *item) {
    ENTER(2);
    (void)KEEP(0, vec), (void)KEEP(1, item);
    int64_t count = FIELD(int64_t, vec, 1)++;
    if (count == length(FIELD(void *, vec, 0))) {
        void *larger = rt_array_new_ref(2 * count + 1);
        rt_array_set_slice_ref(larger, 0, count, FIELD(void *, vec, 0));
        FIELD(void *, vec, 0) = larger;
    }
    rt_array_set_ref(FIELD(void *, vec, 0), count, item);
    LEAVE();
}

static void *entry_at(void *vec, int64_t index) {
    return rt_checked_cast(rt_array_get_ref(FIELD(void *, vec, 0), index), &entry.type);
}

static void *word_of(void *item) { return rt_checked_cast_array_kind(FIELD(void *, item, 0), 3); }

static int equal(void *left, void *right) {
    int64_t index = 0;
    if (length(left) != length(right)) return 0;
    while (index < length(left) && byte(left, index) == byte(right, index)) index++;
    return index == length(left);
}

static void count(void *vec, void *word) {
    ENTER(2);
    (void)KEEP(0, vec), (void)KEEP(1, word);
    rt_trace_set_location(20, 5);
    if (byte(word, 0) == '!') rt_panic_null_term_array(concat(word, LITERAL(" is no word\0")));
    if (byte(word, 0) == '?') rt_checked_cast(entry_at(vec, 0), &vec_type);
    int64_t index = 0;
    while (index < FIELD(int64_t, vec, 1) && !equal(word_of(entry_at(vec, index)), word)) index++;
    if (index == FIELD(int64_t, vec, 1)) {
        void *item = NEW(entry.type, 2);
        FIELD(void *, item, 0) = word;
        push(vec, item);
    }
    FIELD(uint64_t, entry_at(vec, index), 1)++;
    LEAVE();
}

int main(void) {
    ENTER(3);
    rt_write_u8_array(LITERAL("words\n"));
    void *path = KEEP(0, first_argument());
    void *input = KEEP(0, read_all(length(path) ? rt_file_open_for_read(path) : rt_file_stdin_handle()));
    void *vec = KEEP(1, NEW(vec_type, 2)), *none = rt_array_new_ref(0);
    FIELD(void *, vec, 0) = none;
    for (int64_t start = 0, end = 0; end < length(input); end++) {
        if (byte(input, end) > ' ') continue;
        rt_trace_set_location(40, 9);
        if (end > start) count(vec, rt_array_slice_u8(input, start, end));
        start = end + 1;
    }
    rt_gc_collect(rt_thread_state());
    for (int64_t index = 0; index < FIELD(int64_t, vec, 1); index++) {
        void *line = KEEP(2, concat(word_of(entry_at(vec, index)), LITERAL(" ")));
        line = KEEP(2, concat(line, decimal(FIELD(uint64_t, entry_at(vec, index), 1))));
        rt_write_u8_array(concat(line, LITERAL("\n")));
    }
    LEAVE();
    return 0;
}
