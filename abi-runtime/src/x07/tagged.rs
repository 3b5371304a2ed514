//! Option and result. The tag is a plain integer, since C may have stored any number in it.

use super::{Error, report};
use abi_core::__private::or_panic;
use abi_core::AbiLayout;
use std::fmt;
use std::mem::{ManuallyDrop, MaybeUninit};

/// Whether a tag says "some" or "ok".
fn is_set(tag: u32) -> Result<bool, Error> {
    if tag <= 1 { Ok(tag == 1) } else { Err(Error::UnknownTag { tag }) }
}

/// A value that may be absent.
#[derive(AbiLayout)]
#[repr(C)]
pub struct TaggedOption<T> {
    /// 0 for none, 1 for some.
    #[abi(offset = 0)]
    tag: u32,
    #[abi(offset = 4usize.next_multiple_of(align_of::<T>()))]
    payload: MaybeUninit<T>,
}

impl<T> TaggedOption<T> {
    /// No value.
    #[must_use]
    pub const fn none() -> Self {
        // Zeroed, so that C may copy or compare it without reading uninitialised memory.
        Self { tag: 0, payload: MaybeUninit::zeroed() }
    }

    /// A value.
    pub const fn some(value: T) -> Self {
        Self { tag: 1, payload: MaybeUninit::new(value) }
    }

    /// Borrows the value, if there is one.
    ///
    /// # Errors
    ///
    /// If the tag is unknown.
    pub fn as_option(&self) -> Result<Option<&T>, Error> {
        // SAFETY: tag 1 says that the payload is initialised.
        Ok(is_set(self.tag)?.then(|| unsafe { self.payload.assume_init_ref() }))
    }

    /// Converts to an `Option`.
    ///
    /// # Errors
    ///
    /// If the tag is unknown. The payload is then neither read nor dropped.
    pub fn into_option(self) -> Result<Option<T>, Error> {
        let this = ManuallyDrop::new(self);
        // SAFETY: the value is moved out once, since `this` is not dropped.
        Ok(this.as_option()?.map(|value| unsafe { std::ptr::read(value) }))
    }
}

impl<T> Drop for TaggedOption<T> {
    fn drop(&mut self) {
        match is_set(self.tag) {
            // SAFETY: tag 1 says that the payload is initialised.
            Ok(true) => unsafe { self.payload.assume_init_drop() },
            Ok(false) => {}
            Err(error) => report(format_args!("option.drop: {error}")),
        }
    }
}

impl<T> Default for TaggedOption<T> {
    fn default() -> Self {
        Self::none()
    }
}

impl<T> From<Option<T>> for TaggedOption<T> {
    fn from(option: Option<T>) -> Self {
        option.map_or_else(Self::none, Self::some)
    }
}

impl<T> TryFrom<TaggedOption<T>> for Option<T> {
    type Error = Error;

    fn try_from(option: TaggedOption<T>) -> Result<Self, Error> {
        option.into_option()
    }
}

/// Panics on an unknown tag.
impl<T: Clone> Clone for TaggedOption<T> {
    #[track_caller]
    fn clone(&self) -> Self {
        or_panic(self.as_option()).cloned().into()
    }
}

impl<T: PartialEq> PartialEq for TaggedOption<T> {
    fn eq(&self, other: &Self) -> bool {
        self.as_option() == other.as_option()
    }
}

impl<T: Eq> Eq for TaggedOption<T> {}

impl<T: fmt::Debug> fmt::Debug for TaggedOption<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(self.as_option(), f)
    }
}

/// A value or an error.
#[derive(AbiLayout)]
#[must_use = "this may be an error, which should be handled"]
#[repr(C)]
pub struct TaggedResult<T, E = u32> {
    /// 0 for an error, 1 for a value.
    #[abi(offset = 0)]
    tag: u32,
    #[abi(offset = 4usize.next_multiple_of(align_of::<Payload<T, E>>()))]
    payload: Payload<T, E>,
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(rename = "ev_payload")]
union Payload<T, E> {
    ok: ManuallyDrop<T>,
    err: ManuallyDrop<E>,
}

impl<T, E> TaggedResult<T, E> {
    /// Success.
    pub const fn ok(value: T) -> Self {
        Self { tag: 1, payload: Payload { ok: ManuallyDrop::new(value) } }
    }

    /// Failure.
    pub const fn err(error: E) -> Self {
        Self { tag: 0, payload: Payload { err: ManuallyDrop::new(error) } }
    }

    /// Borrows the value or the error.
    ///
    /// # Errors
    ///
    /// The outer error is an unknown tag.
    pub fn as_result(&self) -> Result<Result<&T, &E>, Error> {
        let is_ok = is_set(self.tag)?;
        // SAFETY: the tag says which member is initialised.
        Ok(unsafe { if is_ok { Ok(&self.payload.ok) } else { Err(&self.payload.err) } })
    }

    /// Converts to a `Result`.
    ///
    /// # Errors
    ///
    /// The outer error is an unknown tag. The payload is then neither read nor dropped.
    pub fn into_result(self) -> Result<Result<T, E>, Error> {
        let this = ManuallyDrop::new(self);
        Ok(match this.as_result()? {
            // SAFETY: the member is moved out once, since `this` is not dropped.
            Ok(value) => Ok(unsafe { std::ptr::read(value) }),
            // SAFETY: the member is moved out once, since `this` is not dropped.
            Err(error) => Err(unsafe { std::ptr::read(error) }),
        })
    }
}

impl<T, E> Drop for TaggedResult<T, E> {
    fn drop(&mut self) {
        match is_set(self.tag) {
            // SAFETY: tag 1 says that `ok` is initialised, and `self` is not used again.
            Ok(true) => unsafe { ManuallyDrop::drop(&mut self.payload.ok) },
            // SAFETY: tag 0 says that `err` is initialised, and `self` is not used again.
            Ok(false) => unsafe { ManuallyDrop::drop(&mut self.payload.err) },
            Err(error) => report(format_args!("result.drop: {error}")),
        }
    }
}

impl<T, E> From<Result<T, E>> for TaggedResult<T, E> {
    fn from(result: Result<T, E>) -> Self {
        result.map_or_else(Self::err, Self::ok)
    }
}

impl<T, E> TryFrom<TaggedResult<T, E>> for Result<T, E> {
    type Error = Error;

    fn try_from(result: TaggedResult<T, E>) -> Result<Self, Error> {
        result.into_result()
    }
}

/// Panics on an unknown tag.
impl<T: Clone, E: Clone> Clone for TaggedResult<T, E> {
    #[track_caller]
    fn clone(&self) -> Self {
        or_panic(self.as_result()).cloned().map_err(E::clone).into()
    }
}

impl<T: PartialEq, E: PartialEq> PartialEq for TaggedResult<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.as_result() == other.as_result()
    }
}

impl<T: Eq, E: Eq> Eq for TaggedResult<T, E> {}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for TaggedResult<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(self.as_result(), f)
    }
}

fn debug(checked: Result<impl fmt::Debug, Error>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match checked {
        Ok(value) => value.fmt(f),
        Err(error) => fmt::Debug::fmt(&error, f),
    }
}
