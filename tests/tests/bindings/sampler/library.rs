//! A library that has one of everything.

#[abi_core::object]
pub trait Voice {
    fn play(&mut self, notes: u8) -> u64;
    fn finish(self: Box<Self>, notes: u8) -> u64;
}

#[abi_core::library(name = "sampler", version = 1)]
pub mod api {
    use abi_core::AbiLayout;
    use abi_core::ffi::*;
    use std::cell::RefCell;
    use std::ffi::{CStr, c_void};
    use std::num::NonZero;
    use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

    /// A place on the "plane".
    #[derive(AbiLayout, Clone, Copy)]
    #[repr(C)]
    pub struct Point {
        /// To the right.
        pub x: i32,
        pub y: f64,
    }

    #[derive(AbiLayout, Clone, Copy, PartialEq)]
    #[repr(u8)]
    pub enum Color {
        Red = 1,
        None = 7,
    }

    #[derive(AbiLayout, Clone, Copy)]
    #[repr(C, u8)]
    pub enum Shape {
        Empty,
        Circle(f64),
        Rectangle { width: u32, height: u32 },
    }

    #[derive(AbiLayout, Clone, Copy)]
    #[repr(C)]
    pub union Word {
        pub whole: u32,
        pub bytes: [u8; 4],
    }

    #[derive(AbiLayout)]
    #[repr(C, align(64))]
    pub struct Line {
        pub total: u128,
        pub name: [CChar; 8],
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Label<'a> {
        pub text: AbiStr<'a>,
        pub twice: Option<extern "C" fn(u8) -> u8>,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Named {
        pub name: AbiString,
        pub counter: AbiBox<Counter>,
    }

    /// Counts the live ones.
    pub struct Counter(u64);

    static LIVE: AtomicUsize = AtomicUsize::new(0);

    impl Counter {
        fn new(start: u64) -> Self {
            LIVE.fetch_add(1, Relaxed);
            Self(start)
        }
    }

    impl Drop for Counter {
        fn drop(&mut self) {
            LIVE.fetch_sub(1, Relaxed);
        }
    }

    #[derive(AbiLayout, Clone, Copy, Default)]
    #[repr(C)]
    #[abi(extensible)]
    pub struct Options {
        pub rate: u32,
        #[abi(since = 2)]
        pub gain: u8,
    }

    #[derive(AbiLayout, Clone, Copy)]
    #[repr(u32)]
    #[abi(open)]
    pub enum Wave {
        Sine,
        Saw,
    }

    impl crate::Voice for Counter {
        fn play(&mut self, notes: u8) -> u64 {
            self.0 += u64::from(notes);
            self.0
        }

        fn finish(self: Box<Self>, notes: u8) -> u64 {
            self.0 + u64::from(notes)
        }
    }

    pub type Listener = AbiCallback<dyn FnMut(u32) -> u32>;

    thread_local! {
        static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
        static HOOK: RefCell<Option<extern "C" fn(u32) -> u32>> = const { RefCell::new(None) };
    }

    pub const LIMIT: u32 = 4_000_000_000;
    pub const LEAST: i64 = i64::MIN;
    pub const THIRD: f32 = 1.0 / 3.0;
    pub const TITLE: &CStr = c"a \"title\" \\ é";
    pub const ORIGIN: Point = Point { x: -1, y: 0.5 };
    pub const FAVORITE: Color = Color::None;
    pub const PRIMES: [u8; 3] = [2, 3, 5];

    pub static UNIT: Point = Point { x: 1, y: 1.0 };
    pub static CALLS: AtomicU32 = AtomicU32::new(3);

    /// Adds.
    pub extern "C" fn add(small: u8, signed: i32, wide: u64) -> u64 {
        wide.wrapping_add_signed(i64::from(small) + i64::from(signed))
    }

    #[allow(improper_ctypes_definitions)]
    pub extern "C" fn is_upper(letter: char, _step: NonZero<i16>) -> bool {
        letter.is_uppercase()
    }

    pub extern "C" fn other(color: Color) -> Color {
        if color == Color::Red { Color::None } else { Color::Red }
    }

    pub extern "C" fn flip(point: Point) -> Point {
        Point { x: -point.x, y: -point.y }
    }

    pub extern "C" fn shift(point: &mut Point, by: Option<&i32>) {
        point.x += by.unwrap_or(&1);
    }

    pub extern "C" fn grow(shape: Shape) -> Shape {
        match shape {
            Shape::Empty => Shape::Circle(1.5),
            Shape::Circle(radius) => Shape::Rectangle { width: radius as u32, height: 9 },
            Shape::Rectangle { .. } => Shape::Empty,
        }
    }

    pub extern "C" fn low_byte(word: Word) -> u8 {
        // SAFETY: both fields are plain bytes.
        unsafe { word.whole as u8 }
    }

    pub extern "C" fn widen(value: u64) -> u128 {
        value.into()
    }

    pub extern "C" fn double(line: &mut Line) {
        line.total *= 2;
    }

    pub extern "C" fn same(address: *mut c_void) -> *mut c_void {
        address
    }

    pub extern "C" fn length(text: Option<AbiCStr<'_>>) -> isize {
        text.map_or(-1, |text| text.count_bytes() as isize)
    }

    pub extern "C" fn first_word(text: AbiStr<'_>) -> AbiStr<'_> {
        AbiStr::new(text.as_str().split(' ').next().unwrap())
    }

    pub extern "C" fn measure(label: &Label<'_>) -> u8 {
        let length = label.text.as_str().len() as u8;
        label.twice.map_or(length, |twice| twice(length))
    }

    pub extern "C" fn sum(values: AbiSlice<'_, u16>) -> u32 {
        values.as_slice().iter().map(|&value| u32::from(value)).sum()
    }

    pub extern "C" fn zeroes(bytes: AbiSlice<'_, u8>) -> usize {
        bytes.as_slice().iter().filter(|&&byte| byte == 0).count()
    }

    pub extern "C" fn product(factors: AbiSlice<'_, NonZero<u8>>) -> u32 {
        factors.as_slice().iter().map(|factor| u32::from(factor.get())).product()
    }

    pub extern "C" fn rest(values: AbiSlice<'_, u16>) -> AbiSlice<'_, u16> {
        AbiSlice::new(&values.as_slice()[1..])
    }

    pub extern "C" fn reverse(bytes: AbiSliceMut<'_, u8>) {
        bytes.into_slice().reverse();
    }

    pub extern "C" fn greet(name: AbiStr<'_>) -> AbiString {
        format!("{:-<200}", format!("Hello, {}", name.as_str())).into()
    }

    pub extern "C" fn shout(text: AbiString) -> AbiCString {
        AbiCString::new(text.to_uppercase()).unwrap()
    }

    pub extern "C" fn words(text: AbiCString) -> AbiVec<AbiString> {
        text.to_str().unwrap().split(' ').map(AbiString::from).collect()
    }

    pub extern "C" fn join(words: AbiVec<AbiString>, out: AbiOut<'_, AbiString>) {
        out.write(words.iter().map(|word| &**word).collect::<String>().into());
    }

    pub extern "C" fn is_same(left: AbiCString, right: AbiCString) -> bool {
        left.to_bytes() == right.to_bytes()
    }

    pub extern "C" fn squares(values: AbiVec<u32>) -> AbiVec<u32> {
        values.into_vec().into_iter().map(|value| value * value).collect()
    }

    pub extern "C" fn live() -> usize {
        LIVE.load(Relaxed)
    }

    pub extern "C" fn counter_new(start: u64) -> AbiBox<Counter> {
        AbiBox::new(Counter::new(start))
    }

    pub extern "C" fn counter_next(counter: &mut Counter) -> u64 {
        counter.0 += 1;
        counter.0
    }

    pub extern "C" fn counter_value(counter: &Counter) -> &u64 {
        &counter.0
    }

    pub extern "C" fn counter_end(counter: AbiBox<Counter>, plus: u8) -> u64 {
        counter.0 + u64::from(plus)
    }

    pub extern "C" fn counter_end_as(_counter: AbiBox<Counter>, _color: Color) {}

    pub extern "C" fn plain_new() -> Box<Counter> {
        Box::new(Counter::new(0))
    }

    pub extern "C" fn plain_free(_counter: Box<Counter>) {}

    pub extern "C" fn named(name: AbiStr<'_>) -> AbiResult<Named, Color> {
        match name.as_str() {
            "" => AbiResult::Err(Color::Red),
            name => AbiResult::Ok(Named { name: name.into(), counter: counter_new(5) }),
        }
    }

    pub extern "C" fn gain(options: Ext<'_, Options>, wave: Open<Wave>) -> Open<Wave> {
        if options.get().gain == 2 { wave } else { Wave::Sine.into() }
    }

    pub extern "C" fn voice() -> DynBox<dyn crate::Voice> {
        DynBox::new(Counter::new(0))
    }

    pub extern "C" fn play(mut voice: DynMut<'_, dyn crate::Voice>) -> u64 {
        voice.play(1)
    }

    pub extern "C" fn listen(listener: Listener) {
        LISTENER.set(Some(listener));
    }

    pub extern "C" fn hook(function: extern "C" fn(u32) -> u32) {
        HOOK.set(Some(function));
    }

    /// Calls the listener and the hook, and drops the listener.
    pub extern "C" fn fire(value: u32) -> u32 {
        let value = LISTENER.take().map_or(value, |mut listener| listener.call((value,)));
        HOOK.take().map_or(value, |hook| hook(value))
    }

    pub extern "C" fn adder(amount: u32) -> Listener {
        let counter = Counter::new(amount.into());
        Listener::new(Box::new(move |value| value + { &counter }.0 as u32))
    }
}
