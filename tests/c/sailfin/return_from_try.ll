; fn leave() { try { return } catch { print("dead"); exit(0) } }
; fn main() { try { leave(); throw "live" } catch (error) { print(error) } }
;
; The compiler emits no pop for the `return`, and declares `setjmp` as it stands here.

%SfnString = type { i8*, i64 }
%Frame = type { i8*, [32 x i64]*, i8* }

@.dead = private constant [5 x i8] c"dead\00"
@.live = private constant [5 x i8] c"live\00"

declare i32 @setjmp([32 x i64]*)
declare void @exit(i32)
declare void @sfn_exception_push_frame(%Frame*)
declare void @sfn_throw(i8*)
declare i8* @sfn_take_exception(%Frame*)
declare void @sfn_print(%SfnString)

define internal void @leave() {
  %frame = alloca %Frame
  %buffer = alloca [32 x i64]
  %slot = getelementptr %Frame, %Frame* %frame, i64 0, i32 1
  store [32 x i64]* %buffer, [32 x i64]** %slot
  call void @sfn_exception_push_frame(%Frame* %frame)
  %status = call i32 @setjmp([32 x i64]* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  ret void
catch:
  call void @sfn_print(%SfnString { i8* bitcast ([5 x i8]* @.dead to i8*), i64 4 })
  call void @exit(i32 0)
  unreachable
}

define i32 @main() {
  %frame = alloca %Frame
  %buffer = alloca [32 x i64]
  %slot = getelementptr %Frame, %Frame* %frame, i64 0, i32 1
  store [32 x i64]* %buffer, [32 x i64]** %slot
  call void @sfn_exception_push_frame(%Frame* %frame)
  %status = call i32 @setjmp([32 x i64]* %buffer)
  %caught = icmp ne i32 %status, 0
  br i1 %caught, label %catch, label %body
body:
  call void @leave()
  call void @sfn_throw(i8* bitcast ([5 x i8]* @.live to i8*))
  ret i32 1
catch:
  %error = call i8* @sfn_take_exception(%Frame* %frame)
  %line = insertvalue %SfnString { i8* undef, i64 4 }, i8* %error, 0
  call void @sfn_print(%SfnString %line)
  ret i32 0
}
