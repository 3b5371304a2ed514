/* The interpreter of programs/collector/src/workloads/interpreter.rs, for the script in argv[1].
 * It trusts the script. */
#include "heap.h"
#include <string.h>

enum { CALLS = 8000 };

/* A number if `object` is null, and otherwise a Pair or a Closure. */
typedef struct {
    int64_t number;
    void *object;
} Value;

typedef enum { ADD, SUBTRACT, LESS, CONS, CALL, HEAD, TAIL, IF, LET, FN, NUMBER, VARIABLE } Kind;

typedef struct Expr {
    HEADER
    Kind kind;
    int64_t number;
    struct Expr *parts[3];
} Expr;
TYPE(Expr, offsetof(Expr, parts[0]), offsetof(Expr, parts[1]), offsetof(Expr, parts[2]));

typedef struct Binding {
    HEADER
    Value value;
    struct Binding *outer;
} Binding;
TYPE(Binding, offsetof(Binding, value.object), offsetof(Binding, outer));

typedef struct {
    HEADER
    Value head, tail;
} Pair;
TYPE(Pair, offsetof(Pair, head.object), offsetof(Pair, tail.object));

typedef struct {
    HEADER
    Expr *body;
    Binding *env;
} Closure;
TYPE(Closure, offsetof(Closure, body), offsetof(Closure, env));

static const char *const SEPARATORS = "() \n";
static const char *names[64];

static const char *word(void) { return strtok(NULL, SEPARATORS); }

/* `bound` counts the names in scope. */
static Expr *parse(const char *first, int bound) {
    static const struct {
        const char *word;
        int parts;
    } forms[] = {{"+", 2},    {"-", 2},    {"<", 2},  {"cons", 2}, {"call", 2},
                 {"head", 1}, {"tail", 1}, {"if", 3}, {"let", 2},  {"fn", 1}};
    ROOTS(1);
    Expr *expr = roots[0] = NEW(Expr);
    while (expr->kind < NUMBER && strcmp(first, forms[expr->kind].word)) expr->kind++;

    if (expr->kind == LET) {
        const char *name = word();
        expr->parts[0] = parse(word(), bound);
        names[bound] = name;
        expr->parts[1] = parse(word(), bound + 1);
    } else if (expr->kind == FN) {
        names[bound] = word();
        names[bound + 1] = word();
        expr->parts[0] = parse(word(), bound + 2);
    } else if (expr->kind != NUMBER) {
        for (int i = 0; i < forms[expr->kind].parts; i++) expr->parts[i] = parse(word(), bound);
    } else if (sscanf(first, "%" SCNd64, &expr->number) != 1) {
        expr->kind = VARIABLE;
        while (strcmp(first, names[bound - 1 - expr->number])) expr->number++;
    }
    UNROOT();
    return expr;
}

/* The caller keeps `outer` and `value` alive. */
static Binding *bind(Binding *outer, Value value) {
    Binding *binding = NEW(Binding);
    binding->value = value;
    binding->outer = outer;
    return binding;
}

static Value eval(Expr *expr, Binding *env);

/* The caller keeps `function` and `argument` alive. */
static Value call(Value function, Value argument) {
    Closure *closure = function.object;
    ROOTS(1);
    roots[0] = bind(closure->env, function);
    roots[0] = bind(roots[0], argument);
    Value result = eval(closure->body, roots[0]);
    UNROOT();
    return result;
}

/* The forms that hold a value across an allocation, and so need a root frame. */
static Value eval_rooted(Expr *expr, Binding *env) {
    ROOTS(2);
    Value first = eval(expr->parts[0], env), result = {0, NULL};
    roots[0] = first.object;
    if (expr->kind == LET) {
        roots[1] = bind(env, first);
        result = eval(expr->parts[1], roots[1]);
    } else {
        Value second = eval(expr->parts[1], env);
        roots[1] = second.object;
        if (expr->kind == CALL) {
            result = call(first, second);
        } else {
            Pair *pair = result.object = NEW(Pair);
            pair->head = first;
            pair->tail = second;
        }
    }
    UNROOT();
    return result;
}

/* The caller keeps `expr` and `env` alive. */
static Value eval(Expr *expr, Binding *env) {
    switch (expr->kind) {
    case NUMBER:
        return (Value){expr->number, NULL};
    case VARIABLE:
        for (int64_t i = 0; i < expr->number; i++) env = env->outer;
        return env->value;
    case ADD:
    case SUBTRACT:
    case LESS: {
        int64_t a = eval(expr->parts[0], env).number, b = eval(expr->parts[1], env).number;
        return (Value){expr->kind == ADD ? a + b : expr->kind == SUBTRACT ? a - b : a < b, NULL};
    }
    case HEAD:
        return ((Pair *)eval(expr->parts[0], env).object)->head;
    case TAIL:
        return ((Pair *)eval(expr->parts[0], env).object)->tail;
    case IF: {
        Value condition = eval(expr->parts[0], env);
        return eval(expr->parts[condition.number || condition.object ? 1 : 2], env);
    }
    case FN: {
        Closure *closure = NEW(Closure);
        closure->body = expr->parts[0];
        closure->env = env;
        return (Value){0, closure};
    }
    default:
        return eval_rooted(expr, env);
    }
}

int main(int argc, char **argv) {
    if (argc != 2) return fprintf(stderr, "usage: %s SCRIPT\n", argv[0]), 2;
    start_heap();
    ROOTS(2);
    roots[0] = parse(strtok(argv[1], SEPARATORS), 0);
    Value function = eval(roots[0], NULL);
    roots[1] = function.object;

    uint64_t checksum = 0;
    for (int64_t i = 0; i < CALLS; i++) checksum += call(function, (Value){i, NULL}).number;
    UNROOT();
    return report(checksum);
}
