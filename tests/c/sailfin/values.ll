; Strings, arrays and closures, on the program's two arguments.

%env = type { i64, i8* }

define internal void @strings(i8* %first, i8* %second) {
  %mark = call double @sailfin_intrinsic_runtime_arena_mark()
  %joined = call i8* @plus(i8* %first, i8* %second)
  call i32 @puts(i8* %joined)
  %tail = call i8* @sfn_str_slice(i8* %joined, double 4.0, double 99.0)
  %equal = call i1 @sfn_str_eq(i8* %tail, i8* %second)
  %equal.number = zext i1 %equal to i64
  call void @print_number(i64 %equal.number)

  %short = call %SfnString @string(i8* %second)
  %long = call %SfnString @string(i8* %joined)
  %contains = call i1 @sfn_str_contains(%SfnString %short, %SfnString %long)
  %contains.number = zext i1 %contains to i64
  call void @print_number(i64 %contains.number)
  %repeated = call i8* @sfn_str_repeat(%SfnString %short, i64 2)
  call i32 @puts(i8* %repeated)

  %local = alloca %SfnString
  store %SfnString %long, %SfnString* %local
  ; The immediate code point `!`.
  call void @sfn_str_append_arena(%SfnString* %local, %SfnString { i8* inttoptr (i64 141733920768 to i8*), i64 1 }, i8** @sfn_default_arena)
  %appended = load %SfnString, %SfnString* %local
  %data = extractvalue %SfnString %appended, 0
  call i32 @puts(i8* %data)
  call void @sfn_rc_release(i8* %data)
  call void @sailfin_intrinsic_runtime_arena_rewind(double %mark)
  ret void
}

define internal void @arrays(%SfnArray* %arguments, i8* %first) {
entry:
  %twice = call %SfnArray* @sfn_array_concat(%SfnArray* %arguments, %SfnArray* %arguments)
  %pushed = call %SfnArray* @sfn_array_push_string(%SfnArray* %twice, i8* %first)
  %sixth = call i8* @argument(%SfnArray* %pushed, i64 5)
  %seventh = call i8* @argument(%SfnArray* %pushed, i64 6)
  %both = call i8* @plus(i8* %sixth, i8* %seventh)
  call i32 @puts(i8* %both)

  %box = call i8* @sailfin_runtime_alloc_struct(i64 24)
  %squares = bitcast i8* %box to %SfnArray*
  %data = getelementptr %SfnArray, %SfnArray* %squares, i32 0, i32 0
  %len = getelementptr %SfnArray, %SfnArray* %squares, i32 0, i32 1
  %cap = getelementptr %SfnArray, %SfnArray* %squares, i32 0, i32 2
  br label %push
push:
  %index = phi i64 [ 0, %entry ], [ %next, %push ]
  %slot = call i8* @sfn_array_push_slot(i8*** %data, i64* %len, i64* %cap, i64 8)
  %typed = bitcast i8* %slot to i64*
  %square = mul i64 %index, %index
  store i64 %square, i64* %typed
  %next = add i64 %index, 1
  %more = icmp slt i64 %next, 100
  br i1 %more, label %push, label %done
done:
  %count = load i64, i64* %len
  call void @print_number(i64 %count)
  %element = call i8* @argument(%SfnArray* %squares, i64 7)
  %element.number = ptrtoint i8* %element to i64
  call void @print_number(i64 %element.number)
  ret void
}

define internal i64 @sfn_lambda_0(i8* %env, i64 %x) {
  %typed = bitcast i8* %env to %env*
  %captures = load %env, %env* %typed
  %factor = extractvalue %env %captures, 0
  %text = extractvalue %env %captures, 1
  %len = call i64 @sfn_str_len(i8* %text)
  %product = mul i64 %x, %factor
  %sum = add i64 %product, %len
  ret i64 %sum
}

define internal i64 @sfn_lambda_1(i8* %env, i64 %x) {
  %negated = sub i64 0, %x
  ret i64 %negated
}

define void @print_call(%sfn_closure %closure, i64 %x) noinline {
  %erased = extractvalue %sfn_closure %closure, 0
  %env = extractvalue %sfn_closure %closure, 1
  %function = bitcast i8* %erased to i64 (i8*, i64)*
  %result = call i64 %function(i8* %env, i64 %x)
  call void @print_number(i64 %result)
  ret void
}

define internal void @closures(i8* %text) {
  %env = call i8* @sailfin_runtime_alloc_struct(i64 16)
  %typed = bitcast i8* %env to %env*
  %captures = insertvalue %env { i64 10, i8* undef }, i8* %text, 1
  store %env %captures, %env* %typed
  %capturing = insertvalue %sfn_closure { i8* bitcast (i64 (i8*, i64)* @sfn_lambda_0 to i8*), i8* undef }, i8* %env, 1
  call void @print_call(%sfn_closure %capturing, i64 5)
  call void @print_call(%sfn_closure { i8* bitcast (i64 (i8*, i64)* @sfn_lambda_1 to i8*), i8* null }, i64 5)
  ret void
}

define internal void @program(%SfnArray* %arguments) {
  %first = call i8* @argument(%SfnArray* %arguments, i64 1)
  %second = call i8* @argument(%SfnArray* %arguments, i64 2)
  call void @strings(i8* %first, i8* %second)
  call void @arrays(%SfnArray* %arguments, i8* %first)
  call void @closures(i8* %second)
  ret void
}
