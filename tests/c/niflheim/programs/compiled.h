/*
 * What both of Niflheim's revisions emit, and the part of its standard library that the two programs
 * use. Like the compiler, it knows nothing of our header. REVISION is 1 for a589668, 2 for 6dab8b9.
 */
#include <stddef.h>
#include <stdint.h>

typedef struct Type {
    uint32_t id, flags, version, align;
    uint64_t size;
    const char *name;
    void *trace;
    const uint32_t *offsets;
    uint32_t offset_count, zero;
#if REVISION == 2
    const struct Type *super;
    void (*const *const *interfaces)(void);
    uint32_t interface_count, zero1;
    void (*const *methods)(void);
    uint32_t method_count, zero2;
#endif
} Type;
_Static_assert(sizeof(Type) == (REVISION == 2 ? 96 : 56), "the size of a descriptor");

typedef struct Frame {
    struct Frame *prev;
    uint32_t count, zero;
    void **slots;
} Frame;

Frame **rt_thread_state(void);
void *rt_alloc_obj(Frame **, const Type *, uint64_t), *rt_checked_cast(void *, const Type *);
void rt_trace_push(const char *, const char *, uint32_t, uint32_t), rt_trace_pop(void);
void rt_trace_set_location(uint32_t, uint32_t);
void *rt_array_new_u8(uint64_t), *rt_array_new_ref(uint64_t), *rt_array_from_bytes_u8(const char *, uint64_t);
void *rt_array_slice_u8(void *, int64_t, int64_t), rt_array_set_slice_u8(void *, int64_t, int64_t, void *);
uint64_t rt_file_stdin_handle(void), rt_file_open_for_read(void *), rt_write_u8_array(void *);
uint64_t rt_file_read_u8_array(uint64_t, void *, uint64_t);
void rt_file_close(uint64_t);
_Noreturn void rt_panic_null_term_array(void *);

#define AT(type, object, offset) (*(type *)((char *)(object) + (offset)))
#define FIELD(type, object, index) AT(type, object, 24 + 8 * (index))
#define CLASS(text, table, count) \
    .flags = (count) > 0, .version = 1, .align = 8, .name = text, .offsets = table, .offset_count = count
#define NEW(type, fields) rt_alloc_obj(rt_thread_state(), &type, 8 * (fields))
#define LITERAL(text) rt_array_from_bytes_u8(text, sizeof(text) - 1)

#if REVISION == 1
void rt_root_frame_init(Frame *, void **, uint32_t), rt_root_slot_store(Frame *, uint32_t, void *);
void rt_push_roots(Frame **, Frame *), rt_pop_roots(Frame **);
uint64_t rt_array_len(void *), rt_array_get_u8(void *, int64_t);
void rt_array_set_u8(void *, int64_t, uint64_t);

#define LINK(count) (rt_root_frame_init(&frame, slots, count), rt_push_roots(rt_thread_state(), &frame))
#define UNLINK() rt_pop_roots(rt_thread_state())
#define KEEP(index, object) (rt_root_slot_store(&frame, index, object), slots[index])
#define length(array) (int64_t) rt_array_len(array)
#define byte rt_array_get_u8
#define set_byte rt_array_set_u8
#else
_Noreturn void rt_panic_array_api_null_object(void), rt_panic_array_get_out_of_bounds(uint64_t);
_Noreturn void rt_panic_array_set_out_of_bounds(uint64_t);

#define LINK(count)                     \
    Frame **state = rt_thread_state(); \
    frame = (Frame){*state, count, 0, slots}, *state = &frame
#define UNLINK() (*state = frame.prev)
#define KEEP(index, object) (slots[index] = (object))

static int64_t length(void *array) {
    if (!array) rt_panic_array_api_null_object();
    return AT(int64_t, array, 24);
}

static uint64_t byte(void *array, int64_t index) {
    if (index < 0 || index >= length(array)) rt_panic_array_get_out_of_bounds(3);
    return AT(uint8_t, array, 48 + index);
}

static void set_byte(void *array, int64_t index, uint64_t value) {
    if (index < 0 || index >= length(array)) rt_panic_array_set_out_of_bounds(3);
    AT(uint8_t, array, 48 + index) = value;
}
#endif

#define ENTER(count)                            \
    void *slots[count] = {0};                   \
    Frame frame;                                \
    rt_trace_push(__func__, "main.nif", 1, 1); \
    LINK(count)
#define LEAVE() (UNLINK(), rt_trace_pop())

static void *concat(void *left, void *right) {
    ENTER(2);
    (void)KEEP(0, left), (void)KEEP(1, right);
    void *both = rt_array_new_u8(length(left) + length(right));
    rt_array_set_slice_u8(both, 0, length(left), left);
    rt_array_set_slice_u8(both, length(left), length(both), right);
    LEAVE();
    return both;
}

static void *decimal(uint64_t number) {
    ENTER(1);
    void *digits = KEEP(0, rt_array_new_u8(20));
    int64_t start = 20;
    do set_byte(digits, --start, '0' + number % 10);
    while (number /= 10);
    digits = rt_array_slice_u8(digits, start, 20);
    LEAVE();
    return digits;
}

static void *read_all(uint64_t file) {
    ENTER(1);
    void *buffer = KEEP(0, rt_array_new_u8(8));
    uint64_t used = 0, now;
    while ((now = rt_file_read_u8_array(file, buffer, used)) != used) {
        used = now;
        if (used == (uint64_t)length(buffer)) buffer = KEEP(0, concat(buffer, buffer));
    }
    buffer = rt_array_slice_u8(buffer, 0, used);
    LEAVE();
    return buffer;
}

/* The first argument and the zero after it, or nothing. */
static void *first_argument(void) {
    ENTER(1);
    uint64_t file = rt_file_open_for_read(LITERAL("/proc/self/cmdline"));
    void *line = KEEP(0, read_all(file));
    rt_file_close(file);
    int64_t start = 0;
    while (byte(line, start++) != 0) continue;
    line = rt_array_slice_u8(line, start, length(line));
    LEAVE();
    return line;
}
