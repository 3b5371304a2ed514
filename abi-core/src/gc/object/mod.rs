//! What an object is: a header that leads to its type, then a value. This needs only `core`.

mod header;
mod object_type;

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
pub(crate) use header::{HEADER_SIZE, SliceObject, sealed::Sealed};
pub use header::{ObjectHeader, Payload};
pub use object_type::{MarkFn, ObjectType, TraceFn};
