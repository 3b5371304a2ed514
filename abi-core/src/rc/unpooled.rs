//! Blocks that are too large or too strictly aligned for a pool. Each is an allocation of its own,
//! and its [`FreeFn`] follows it.

use super::AllocError;
use super::memory::FreeFn;
use alloc::alloc::{Layout, alloc, dealloc};
use core::ptr::NonNull;

/// The whole allocation, and the offset of the owner in it.
#[inline]
fn with_owner(block: Layout) -> Result<(Layout, usize), AllocError> {
    block.extend(Layout::new::<FreeFn>()).map_err(|_| AllocError::TooLarge)
}

#[inline]
pub(super) fn allocate(layout: Layout) -> Result<NonNull<u8>, AllocError> {
    let (whole, offset) = with_owner(layout)?;
    // SAFETY: the size is not zero, as it includes the owner.
    let block = NonNull::new(unsafe { alloc(whole) }).ok_or(AllocError::OutOfMemory)?;
    // SAFETY: `extend` left aligned room for a `FreeFn` at this offset.
    unsafe { block.add(offset).cast::<FreeFn>().write(free_own) };
    Ok(block)
}

/// # Safety
///
/// `block` came from `allocate(layout)`, in any copy of this library, and is not used again.
#[inline]
pub(super) unsafe fn free(block: NonNull<u8>, layout: Layout) {
    let (_, offset) = with_owner(layout).expect("the block was allocated with it");
    // SAFETY: `allocate` wrote, at this offset, the function that takes this block and layout.
    unsafe { block.add(offset).cast::<FreeFn>().read()(block, layout.size(), layout.align()) }
}

unsafe extern "C" fn free_own(block: NonNull<u8>, size: usize, align: usize) {
    let layout = Layout::from_size_align(size, align).expect("these are the parts of a layout");
    let (whole, _) = with_owner(layout).expect("the block was allocated with it");
    // SAFETY: the caller found this function after the block, so our `allocate` made it as `whole`.
    unsafe { dealloc(block.as_ptr(), whole) }
}
