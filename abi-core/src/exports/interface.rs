//! What `#[interface]` and `#[implement]` produce.

use super::Abi;
use super::item::{Address, compare_text};
use crate::layout::message::Message;

/// The ABI of a trait marked [`#[interface]`](macro@crate::interface), which implements this for
/// `dyn Trait`.
///
/// # Safety
///
/// Only that macro may implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a plugin interface",
    label = "expected `dyn Trait`, where the trait is marked `#[interface]`"
)]
pub unsafe trait Interface: 'static {
    /// What a host expects of a plugin. It gives the hash, the C header and the lock file.
    ///
    /// It defines no function, so it has no [symbols](Abi::symbols), and its manifest is embedded
    /// only where the trait is [implemented](macro@crate::implement).
    const ABI: &'static Abi;

    /// What the name of each symbol starts with.
    #[doc(hidden)]
    const __PREFIX: &'static str;

    /// The address of each function. It implements the trait by calling them.
    #[doc(hidden)]
    type __Table: Send + Sync + 'static;

    /// Fills a table. It may be used only if `find` gave, for each symbol, a function that
    /// implements that method, or null for an optional one.
    #[doc(hidden)]
    unsafe fn __bind(find: &mut dyn FnMut(&'static str) -> Address) -> Self::__Table;

    #[doc(hidden)]
    fn __as_dyn(table: &Self::__Table) -> &Self;
}

/// The addresses in a table. A generated struct's private fields are open to the user's module, so
/// this is what keeps safe code from making a table, or changing one.
#[derive(Debug)]
pub struct SealedAddresses<T>(T);

impl<T> SealedAddresses<T> {
    /// # Safety
    ///
    /// As for [`Interface::__bind`].
    pub const unsafe fn new(addresses: T) -> Self {
        Self(addresses)
    }

    /// The addresses.
    #[inline]
    pub const fn get(&self) -> &T {
        &self.0
    }
}

/// The manifest that an implementation of `I` embeds, given the prefix of its symbols.
#[must_use]
#[track_caller]
pub const fn implemented<I: Interface + ?Sized, const N: usize>(prefix: &str) -> [u8; N] {
    if compare_text(prefix, I::__PREFIX).is_ne() {
        Message::new()
            .text(
                "the symbols of this interface have another prefix: write `#[implement(prefix = \"",
            )
            .text(I::__PREFIX)
            .text("\")]`")
            .raise();
    }
    let mut text = [0; N];
    text.copy_from_slice(I::ABI.text);
    text
}

/// The length of that manifest.
#[must_use]
pub const fn manifest_len<I: Interface + ?Sized>() -> usize {
    I::ABI.text.len()
}
