/* Runs in an empty folder. */
#include "calls.h"

#include <unistd.h>

static void reading(void) {
    void *const path = pin(rt_array_from_bytes_u8((const uint8_t *)"data\0ignored", 12));
    void *const buffer = pin(rt_array_new_u8(4));
    rt_file_write_all(path, text("longer than what replaces it"));
    rt_file_write_all(text("data"), text("abcde"));
    PANICS(rt_file_write_all(path, NULL), NULL_ARRAY);
    PANICS(rt_file_write_all(path, PLAIN_OBJECT()), "rt_array_data_ptr: object is not array");

    const uint64_t file = rt_file_open_for_read(path);
    CHECK(file != 0 && file != rt_file_stdin_handle() && rt_file_stdin_handle() != 0);
    CHECK(rt_file_read_u8_array(file, buffer, 1) == 4 && rt_file_read_u8_array(file, buffer, 4) == 4);
    CHECK(memcmp(rt_array_data_ptr(buffer), "\0abc", 4) == 0);
    CHECK(rt_file_read_u8_array(file, buffer, 0) == 2 && rt_file_read_u8_array(file, buffer, 2) == 2);
    CHECK(memcmp(rt_array_data_ptr(buffer), "debc", 4) == 0);
    rt_file_close(file);

    const uint64_t folder = rt_file_try_open_for_read(text("."));
    PANICS(rt_file_read_u8_array(folder, buffer, 0), "rt_file_read_u8_array: failed reading file");
    PANICS(rt_file_read_u8_array(folder, buffer, 5), "rt_file_read_u8_array: offset out of bounds");
    PANICS(rt_file_read_u8_array(folder, NULL, 0), NULL_ARRAY);
    PANICS(rt_file_read_u8_array(folder, PLAIN_OBJECT(), 0), "rt_array_len: object is not array");
    PANICS(rt_file_read_u8_array(0, buffer, 0), "rt_file_read_u8_array: invalid file handle");
    PANICS(rt_file_read_u8_array(file, buffer, 0), "rt_file_read_u8_array: invalid file handle");
    PANICS(rt_file_close(0), "rt_file_close: invalid file handle");
    PANICS(rt_file_close(file), "rt_file_close: invalid file handle");

    CHECK(rt_file_try_open_for_read(text("absent")) == 0 && rt_file_try_open_for_read(text("")) == 0);
    PANICS(rt_file_open_for_read(text("absent")), "rt_file_open_read: failed opening file");
    PANICS(rt_file_open_for_read(NULL), NULL_ARRAY);
    PANICS(rt_file_try_open_for_read(PLAIN_OBJECT()), "rt_array_data_ptr: object is not array");
}

static void writing(void) {
    void *const large = pin(rt_array_new_u8(1 << 16));
    PANICS(rt_file_write_all(text("absent/data"), large), "rt_file_write_all: failed opening file");
    PANICS(rt_file_write_all(text("/dev/full"), large), "rt_file_write_all: failed writing file");
    PANICS(rt_file_write_all(text("/dev/full"), text("short")), "rt_file_write_all: failed closing file");
    PANICS(rt_write_u8_array(NULL), NULL_ARRAY);
    PANICS(rt_write_u8_array(PLAIN_OBJECT()), "rt_array_data_ptr: object is not array");

    FILE *const real_stdout = stdout;
    CHECK((stdout = fopen("data", "r")) != NULL);
    PANICS(rt_write_u8_array(large), "rt_write_u8_array: failed writing stdout");
    fclose(stdout);
    stdout = real_stdout;

    printf("one ");
    CHECK(rt_write_u8_array(text("two ")) == 4 && rt_write_u8_array(text("")) == 0);
    printf("three");
}

void files(void) {
    reading();
    writing();
    /* The descriptor is gone by the time that the stream is closed. */
    PANICS((close(0), rt_file_close(rt_file_stdin_handle())), "rt_file_close: failed closing file");
}
