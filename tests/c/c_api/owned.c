/* Makes, passes and frees each owned type. It is C++ too. */

#include "stock.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int released;

static bool is(const char *ptr, size_t len, const char *text) {
    return len == strlen(text) && memcmp(ptr, text, len) == 0;
}

static bool failed_with(const char *start) {
    return strncmp(stock_error(), start, strlen(start)) == 0;
}

static void release_text(char *ptr, size_t len, size_t capacity) {
    (void)len;
    assert(capacity == 77);
    free(ptr);
    released++;
}

static void release_names(AbiString *ptr, size_t len, size_t capacity) {
    (void)capacity;
    while (len > 0) AbiString_free(&ptr[--len]);
    free(ptr);
    released++;
}

static char *copy(const char *text) {
    return strcpy((char *)malloc(strlen(text) + 1), text);
}

static AbiString string(const char *text) {
    AbiString made = {copy(text), strlen(text), 77, release_text};
    return made;
}

static AbiBox_stock_Crate pack(void) {
    stock_Names names = {(AbiString *)malloc(2 * sizeof(AbiString)), 2, 2, release_names};
    names.ptr[0] = string("ab");
    names.ptr[1] = string("c");
    released = 0;
    AbiBox_stock_Crate packed = stock_pack(names);
    assert(released == 3);
    return packed;
}

static void values(void) {
    AbiBox_stock_Crate packed = pack();
    stock_Names names = stock_unpack(packed);
    assert(names.len == 2 && is(names.ptr[0].ptr, names.ptr[0].len, "ab"));
    AbiString taken = names.ptr[1];
    memset(&names.ptr[1], 0, sizeof taken);
    stock_Names_free(&names);
    assert(!names.ptr && names.len == 0 && is(taken.ptr, taken.len, "c"));
    AbiVec_AbiString_free(&names);
    AbiString_free(&taken);
    AbiString_free(NULL);

    packed = stock_pack(names);
    AbiBox_stock_Crate_free(&packed);
    assert(stock_unpack(packed).len == 0 && failed_with("an `AbiBox` is null"));
    assert(stock_measure(copy("four")) == 4 && stock_measure(NULL) == 0);
}

static bool visit(void *seen, uint32_t at, AbiStr name) {
    ++*(int *)seen;
    return is(name.ptr, name.len, at == 0 ? "abab" : "cc");
}

static void release_seen(void *seen) { *(int *)seen += 10; }

static void callbacks(void) {
    AbiBox_stock_Crate packed = pack();
    int seen = 0;
    stock_Visitor visitor = {visit, &seen, release_seen}, none = {NULL, NULL, NULL};
    assert(stock_each(packed.ptr, visitor) && seen == 12);
    assert(!stock_each(packed.ptr, none));
    AbiBox_stock_Crate_free(&packed);

    stock_Counter counter = stock_counter(40);
    assert(counter.call(counter.user_data) == 41 && counter.call(counter.user_data) == 42);
    stock_Counter_free(&counter);
}

static void errors(void) {
    char *loud;
    assert(stock_shout("quiet", &loud) && strcmp(loud, "QUIET") == 0);
    free(loud);
    assert(!stock_shout(NULL, &loud) && failed_with("a pointer is null"));
    assert(!stock_shout("\xff", &loud) && failed_with("invalid utf-8"));
    assert(!stock_shout("a", NULL) && failed_with("no place"));
    assert(!stock_shout("", &loud) && failed_with("nothing\\0to shout"));

    uint32_t words[2] = {0, 0};
    AbiStr empty = {NULL, 0}, null = {NULL, 1}, binary = {"\xc3", 1}, negative = {"", (size_t)-1};
    AbiSlice_u32 two = {words, 2}, askew = {(const uint32_t *)((uintptr_t)words + 1), 1};
    assert(stock_check(empty, two, string("a")));
    assert(!stock_check(null, two, string("a")) && failed_with("a pointer is null"));
    assert(!stock_check(binary, two, string("a")) && failed_with("text is not UTF-8"));
    assert(!stock_check(negative, two, string("a")) && failed_with("a length is greater"));
    assert(!stock_check(empty, askew, string("a")) && failed_with("a pointer is not aligned"));
    assert(!stock_check(empty, two, string("\x80")) && failed_with("text is not UTF-8"));

    char *message = stock_take_error();
    assert(strstr(message, "UTF-8") && !stock_error() && !stock_take_error());
    free(message);
}

int main(void) {
    assert(!stock_error());
    values();
    callbacks();
    errors();
    return 0;
}
