//! Every message, and where the parser resumes after one.

use super::run;

#[track_caller]
fn refused(source: &str, messages: &str) {
    assert_eq!(run(source), (String::new(), Err((65, messages.to_owned()))), "{source:.80}");
}

#[test]
fn each_compile_error_names_its_token() {
    for (source, token, message) in [
        ("print;", "';'", "Expect expression."),
        ("print .5;", "'.'", "Expect expression."),
        ("print 5.;", "';'", "Expect property name after '.'."),
        ("print 1", "end", "Expect ';' after value."),
        ("1 2;", "'2'", "Expect ';' after expression."),
        ("(1;", "';'", "Expect ')' after expression."),
        ("f(1;", "';'", "Expect ')' after arguments."),
        ("{", "end", "Expect '}' after block."),
        ("var nil;", "'nil'", "Expect variable name."),
        ("var a \"b\";", "'\"b\"'", "Expect ';' after variable declaration."),
        ("if 1;", "'1'", "Expect '(' after 'if'."),
        ("if (1;", "';'", "Expect ')' after if condition."),
        ("if (1) var a;", "'var'", "Expect expression."),
        ("while 1;", "'1'", "Expect '(' after 'while'."),
        ("while (1;", "';'", "Expect ')' after condition."),
        ("for 1;", "'1'", "Expect '(' after 'for'."),
        ("for (;1)", "')'", "Expect ';' after loop condition."),
        ("for (;;1;", "';'", "Expect ')' after for clauses."),
        ("for (;;) fun f() {}", "'fun'", "Expect expression."),
        ("return 1", "end", "Expect ';' after return value."),
        ("fun 1", "'1'", "Expect function name."),
        ("fun f;", "';'", "Expect '(' after function name."),
        ("fun f(1) {}", "'1'", "Expect parameter name."),
        ("fun f(a b) {}", "'b'", "Expect ')' after parameters."),
        ("fun f() 1;", "'1'", "Expect '{' before function body."),
        ("class {}", "'{'", "Expect class name."),
        ("class A < (B) {}", "'('", "Expect superclass name."),
        ("class A;", "';'", "Expect '{' before class body."),
        ("class A { 1 }", "'1'", "Expect method name."),
        ("class A { m }", "'}'", "Expect '(' after method name."),
        ("class A { m() }", "'}'", "Expect '{' before method body."),
        ("class A {", "end", "Expect '}' after class body."),
        ("super;", "';'", "Expect '.' after 'super'."),
        ("super.1;", "'1'", "Expect superclass method name."),
        ("(a) = 1;", "'='", "Invalid assignment target."),
        ("a + b = 1;", "'='", "Invalid assignment target."),
        ("!a = 1;", "'='", "Invalid assignment target."),
        ("class A { m() { this = 1; } }", "'='", "Invalid assignment target."),
        ("{ var a; var a; }", "'a'", "Already a variable with this name in this scope."),
        ("fun f(a, a) {}", "'a'", "Already a variable with this name in this scope."),
        ("fun f(a) { var a; }", "'a'", "Already a variable with this name in this scope."),
        ("var a; { var a = a; }", "'a'", "Can't read local variable in its own initializer."),
        ("print 1; return;", "'return'", "Can't return from top-level code."),
        (
            "class A { init() { return 1; } }",
            "'return'",
            "Can't return a value from an initializer.",
        ),
        ("{ class A < A {} }", "'A'", "A class can't inherit from itself."),
        ("fun f() { this; }", "'this'", "Can't use 'this' outside of a class."),
        ("super.m();", "'super'", "Can't use 'super' outside of a class."),
        (
            "class A < B { m() { class C { m() { super.m; } } } }",
            "'super'",
            "Can't use 'super' in a class with no superclass.",
        ),
    ] {
        refused(source, &format!("[line 1] Error at {token}: {message}"));
    }
}

#[test]
fn the_parser_resumes_at_the_next_statement() {
    refused("\"never\nends", "[line 2] Error: Unterminated string.");
    refused(
        "f(a | b);\nreturn; 1 1 print;",
        "[line 1] Error: Unexpected character.\n\
         [line 1] Error at 'b': Expect ')' after arguments.\n\
         [line 2] Error at '1': Expect ';' after expression.\n\
         [line 2] Error at ';': Expect expression.",
    );
    refused(
        "for ({}; a < 2; a = a + 1) {}",
        "[line 1] Error at '{': Expect expression.\n\
         [line 1] Error at ')': Expect ';' after expression.",
    );
    refused(
        "for (var 1; a; b) {}",
        "[line 1] Error at '1': Expect variable name.\n\
         [line 1] Error at ')': Expect ';' after expression.",
    );
}

#[test]
fn a_function_takes_at_most_255_values() {
    let names = |count| (0..count).map(|n| format!("a{n}")).collect::<Vec<_>>().join(",");
    let most = format!("fun f({}) {{ print a0 + a254; }} f({}2);", names(255), "1,".repeat(254));
    assert_eq!(run(&most), ("3\n".to_owned(), Ok(())));
    let message = "[line 1] Error at 'a255': Can't have more than 255";
    refused(&format!("fun f({}) {{}}", names(256)), &format!("{message} parameters."));
    refused(&format!("f({});", names(256)), &format!("{message} arguments."));
}

#[test]
fn a_runtime_error_ends_the_script_with_its_line() {
    for (source, message) in [
        ("-\"a\";", "Operand must be a number."),
        ("\"a\" < \"b\";", "Operands must be numbers."),
        ("nil * 1;", "Operands must be numbers."),
        ("\"a\" + 1;", "Operands must be two numbers or two strings."),
        ("missing;", "Undefined variable 'missing'."),
        ("missing = 1;", "Undefined variable 'missing'."),
        ("first.field = second;", "Undefined variable 'first'."),
        ("nil(missing);", "Undefined variable 'missing'."),
        ("A()();", "Can only call functions and classes."),
        ("A(1, 2);", "Expected 0 arguments but got 2."),
        ("clock(1);", "Expected 0 arguments but got 1."),
        ("class B { init(a) {} } class C < B {} C();", "Expected 1 arguments but got 0."),
        ("A.field;", "Only instances have properties."),
        ("A.field = missing;", "Only instances have fields."),
        ("A().field;", "Undefined property 'field'."),
        ("class B < A { m() { super.m(); } } B().m();", "Undefined property 'm'."),
        ("class B < clock {}", "Superclass must be a class."),
    ] {
        let outcome = run(&format!("class A {{}} print \"two\nlines\";\n{source}\nprint 2;"));
        let error = Err((70, format!("{message}\n[line 3]")));
        assert_eq!(outcome, ("two\nlines\n".to_owned(), error), "{source}");
    }
}

#[test]
fn endless_recursion_is_reported_at_its_call() {
    for source in [
        "fun f(n) { if (n < 0) return; {{ var a = -(-n); }}\n f(n + 1);\n }\n f(0);",
        "class A { init() {\n A();\n } }\n A();",
    ] {
        assert_eq!(run(source).1, Err((70, "Stack overflow.\n[line 2]".to_owned())));
    }
}

#[test]
fn deeply_nested_source_is_refused_once() {
    for start in ["(", "-", "{", "a=", "f(", "if(1)", "for(;;)", "fun f(){", "class A{m(){"] {
        let (status, message) = run(&start.repeat(30_000)).1.unwrap_err();
        assert_eq!((status, message.lines().count()), (65, 1), "{start}");
        assert!(message.ends_with(": Stack overflow."), "{message}");
    }
}

#[test]
fn a_chain_that_is_too_long_to_evaluate_is_a_runtime_error() {
    for link in ["+1", " or 1", ".a", "()"] {
        let outcome = run(&format!("1{};", link.repeat(50_000))).1;
        assert_eq!(outcome, Err((70, "Stack overflow.\n[line 1]".to_owned())), "{link}");
    }
}
