//! The prefix that tells Embedded Swift's symbols from full Swift's.

use std::error::Error;
use std::fmt;

/// Which of the two incompatible ABIs a Swift symbol belongs to.
///
/// ```
/// use abi_runtime::swift::Mangling;
///
/// assert_eq!(Mangling::of("$e4main3fooyyF"), Some(Mangling::Embedded));
/// assert_eq!(Mangling::Full.convert("$e4main3fooyyF").unwrap(), "$s4main3fooyyF");
/// assert!(Mangling::of_all(["$e4main3fooyyF", "malloc", "$s3lib3baryyF"]).is_err());
/// ```
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Mangling {
    /// Embedded Swift: `$e`.
    Embedded,
    /// The stable ABI of full Swift: `$s`.
    Full,
}

impl Mangling {
    /// What its symbols start with.
    #[must_use]
    pub const fn prefix(self) -> &'static str {
        match self {
            Self::Embedded => "$e",
            Self::Full => "$s",
        }
    }

    /// The mangling of `symbol`, if it is Swift's. The underscore that Mach-O adds is allowed.
    #[must_use]
    pub fn of(symbol: &str) -> Option<Self> {
        split(symbol).map(|(_, mangling, _)| mangling)
    }

    /// `symbol` with this mangling's prefix, if it is Swift's.
    #[must_use]
    pub fn convert(self, symbol: &str) -> Option<String> {
        split(symbol).map(|(underscore, _, name)| [underscore, self.prefix(), name].concat())
    }

    /// The mangling that the Swift symbols in a list share, or `None` if it has none.
    ///
    /// # Errors
    ///
    /// If the list mixes the two ABIs.
    pub fn of_all(
        symbols: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Option<Self>, MixedSymbols> {
        let (mut embedded, mut full) = (Vec::new(), Vec::new());
        for symbol in symbols {
            let symbol = symbol.as_ref();
            match Self::of(symbol) {
                Some(Self::Embedded) => embedded.push(symbol.to_owned()),
                Some(Self::Full) => full.push(symbol.to_owned()),
                None => {}
            }
        }
        match (embedded.is_empty(), full.is_empty()) {
            (true, true) => Ok(None),
            (false, true) => Ok(Some(Self::Embedded)),
            (true, false) => Ok(Some(Self::Full)),
            (false, false) => Err(MixedSymbols { embedded, full }),
        }
    }
}

/// The platform's underscore if there is one, the mangling, and what follows the prefix.
fn split(symbol: &str) -> Option<(&str, Mangling, &str)> {
    let (underscore, rest) = symbol.split_at(symbol.starts_with('_').into());
    [Mangling::Embedded, Mangling::Full].into_iter().find_map(|mangling| {
        let name = rest.strip_prefix(mangling.prefix())?;
        (!name.is_empty()).then_some((underscore, mangling, name))
    })
}

/// A list of symbols has some from each ABI.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct MixedSymbols {
    embedded: Vec<String>,
    full: Vec<String>,
}

impl MixedSymbols {
    /// The symbols of one ABI, in the order of the list.
    #[must_use]
    pub fn symbols(&self, mangling: Mangling) -> &[String] {
        match mangling {
            Mangling::Embedded => &self.embedded,
            Mangling::Full => &self.full,
        }
    }
}

impl fmt::Display for MixedSymbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { embedded, full } = self;
        write!(
            f,
            "the symbols mix two Swift ABIs: {} of Embedded Swift, such as `{}`, \
             and {} of full Swift, such as `{}`",
            embedded.len(),
            embedded[0],
            full.len(),
            full[0],
        )
    }
}

impl Error for MixedSymbols {}
