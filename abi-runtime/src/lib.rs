//! C entry points for five language ABIs, each a thin layer over `abi-core` behind its own feature.

#[cfg(feature = "niflheim")]
pub mod niflheim;
#[cfg(feature = "sailfin")]
pub mod sailfin;
#[cfg(feature = "swift")]
pub mod swift;
#[cfg(feature = "synoema")]
pub mod synoema;
#[cfg(feature = "x07")]
pub mod x07;
