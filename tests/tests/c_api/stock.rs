//! A library in safe code. The tests include this file, and build it for C to link too.

#[abi_core::library(name = "stock", version = 1, prefix = "stock_")]
#[forbid(unsafe_code)]
pub mod api {
    use abi_core::export;
    use abi_core::ffi::*;

    pub struct Crate(Vec<String>);
    pub type Names = AbiVec<AbiString>;
    pub type Visitor<'a> = AbiCallback<dyn FnMut(u32, AbiStr<'_>) -> bool + 'a>;
    pub type Counter = AbiCallback<dyn FnMut() -> u32 + Send>;

    pub extern "C" fn pack(names: Names) -> AbiBox<Crate> {
        AbiBox::new(Crate(names.into_iter().map(String::from).collect()))
    }

    #[export(on_panic = Names::new())]
    pub extern "C" fn unpack(packed: AbiBox<Crate>) -> Names {
        AbiBox::into_inner(packed).0.into_iter().map(AbiString::from).collect()
    }

    pub extern "C" fn each(packed: &Crate, mut visit: Visitor<'_>) -> bool {
        let mut names = (0..).zip(&packed.0);
        !visit.is_null() && names.all(|(at, name)| visit.call((at, AbiStr::new(&name.repeat(2)))))
    }

    pub extern "C" fn counter(mut next: u32) -> Counter {
        Counter::new(Box::new(move || {
            next += 1;
            next
        }))
    }

    pub extern "C" fn shout(
        text: Option<AbiCStr<'_>>,
        loud: Option<AbiOut<'_, AbiCString>>,
    ) -> bool {
        let written = last_error::attempt(|| {
            let text = text.ok_or(InputError::Null)?.to_str()?;
            assert!(!text.is_empty(), "nothing\0to shout");
            loud.ok_or("no place")?.write(AbiCString::new(text.to_uppercase())?);
            Ok(())
        });
        written.is_some()
    }

    pub extern "C" fn measure(text: Option<AbiCString>) -> usize {
        text.map_or(0, |text| text.count_bytes())
    }

    pub extern "C" fn check(text: AbiStr<'_>, words: AbiSlice<'_, u32>, owned: AbiString) -> bool {
        let checked = last_error::attempt(|| {
            Ok(text.try_as_str()?.len() + words.try_as_slice()?.len() + owned.try_as_str()?.len())
        });
        checked.is_some()
    }

    pub extern "C" fn error() -> *const CChar {
        last_error::as_ptr()
    }

    pub extern "C" fn take_error() -> Option<AbiCString> {
        last_error::message().inspect(|_| last_error::clear())
    }
}
