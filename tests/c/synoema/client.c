/* Uses the Synoema runtime as compiled code does. The first argument chooses the case. */
#include "check.h"
#include "synoema.h"

#include <string.h>

#define NODE(type, value) ((type *)(intptr_t)((value) & ~(int64_t)7))

static SynoemaValue string(const char *text) {
    return synoema_str_new((intptr_t)text, (int64_t)strlen(text));
}

static void nodes(void) {
    SynoemaValue text = string("hello"), list = synoema_cons(text, synoema_nil());
    CHECK((text & 7) == 2 && NODE(StrNode, text)->len == 5);
    CHECK(memcmp(NODE(StrNode, text)->bytes, "hello", 5) == 0);
    CHECK(NODE(ListNode, list)->head == text && NODE(ListNode, list)->tail == 0);
    synoema_inc(list);
    CHECK(*(int64_t *)(intptr_t)list == 2);

    SynoemaValue con = synoema_make_con(2, 2, (intptr_t)"Pair", 4);
    synoema_con_set(con, 1, list);
    CHECK(NODE(ConNode, con)->tag == 2 && NODE(ConNode, con)->fields[1] == list);

    const int64_t x = (int64_t)UINT64_C(0xaf63f54c86021707);
    SynoemaValue record = synoema_record_new(1);
    synoema_record_set(record, 0, x, synoema_float_new(INT64_C(0x4004000000000000)));
    CHECK(synoema_float_get(synoema_record_get(record, x)) == 2.5);
    CHECK(NODE(RecordNode, record)->pairs[0].hash == x);

    CHECK(synoema_char_new('a') == 782 && synoema_str_len(synoema_str_new(0, 0)) == 0);
    CHECK(!synoema_has_error());
    synoema_arena_reset();
    CHECK(!synoema_is_node(list) && synoema_arena_save() == 0);
}

static int64_t first_of_capture(int64_t env, int64_t unit) {
    return synoema_head(((int64_t *)(intptr_t)env)[0]) + unit;
}

static SynoemaValue try_first(SynoemaValue list) {
    int64_t env = synoema_env_alloc(1);
    ((int64_t *)(intptr_t)env)[0] = list;
    return synoema_scope_result(synoema_make_closure((intptr_t)first_of_capture, env));
}

static SynoemaValue program(void) {
    SynoemaValue good = try_first(synoema_cons(7, 0)), bad = try_first(0);
    CHECK(synoema_con_get_tag(good) == SYNOEMA_OK && synoema_con_get_field(good, 0) == 7);
    CHECK(synoema_con_get_tag(bad) == SYNOEMA_ERR && !synoema_has_error());
    return synoema_error(synoema_con_get_field(bad, 0));
}

static void errors(void) {
    SynoemaValue result = synoema_run(program);
    CHECK(synoema_con_get_tag(result) == SYNOEMA_ERR);
    CHECK(synoema_str_eq(synoema_con_get_field(result, 0), string("synoema_head: the list is empty")));
}

static void symbols(void) {
    for (const SynoemaSymbol *symbol = synoema_symbols(); symbol->name; symbol++) {
        printf("%s %s\n", symbol->name, symbol->signature);
        if (strcmp(symbol->name, "synoema_cons") == 0) {
            int64_t (*cons)(int64_t, int64_t);
            memcpy(&cons, &symbol->address, sizeof cons);
            CHECK(synoema_head(cons(11, 0)) == 11);
        }
    }
}

int main(int argc, char **argv) {
    CHECK(argc >= 2);
    if (strcmp(argv[1], "nodes") == 0) {
        nodes();
    } else if (strcmp(argv[1], "errors") == 0) {
        errors();
    } else if (strcmp(argv[1], "symbols") == 0) {
        symbols();
    } else {
        CHECK(strcmp(argv[1], "match") == 0 && argc >= 3);
        synoema_match_error((intptr_t)argv[3], atoi(argv[2]));
    }
    return 0;
}
