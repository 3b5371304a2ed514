//! Where blocks come from: the C library, or a client's hooks.

use super::{Error, Map, lock, remove};
use abi_core::AbiLayout;
use std::ffi::c_void;
use std::hash::BuildHasherDefault;
use std::ptr;
use std::sync::{Mutex, OnceLock};

/// Hooks that supply the memory of bytes and vectors. All null selects the C library's heap.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(rename = "ev_allocator_v1_t", size = 32, align = 8)]
pub struct Allocator {
    /// The first argument of each hook.
    #[abi(offset = 0)]
    pub ctx: *mut c_void,
    /// Takes a size and an alignment. Returns a zeroed block, or null.
    #[abi(offset = 8)]
    pub alloc: Option<unsafe extern "C" fn(*mut c_void, u32, u32) -> *mut c_void>,
    /// Takes a block, its size, a new size and an alignment. Returns a fresh zeroed block, or null,
    /// and leaves the old one alone: the runtime copies and frees it.
    #[abi(offset = 16)]
    pub realloc:
        Option<unsafe extern "C" fn(*mut c_void, *mut c_void, u32, u32, u32) -> *mut c_void>,
    /// Takes a block, the size that it was allocated with, and an alignment.
    #[abi(offset = 24)]
    pub free: Option<unsafe extern "C" fn(*mut c_void, *mut c_void, u32, u32)>,
}

impl Allocator {
    /// Makes this the allocator of the process, in both modes, in place of `x07_custom_allocator`.
    ///
    /// # Errors
    ///
    /// If only some hooks are null, or if something was allocated or installed before.
    ///
    /// # Safety
    ///
    /// The hooks must do as their fields say, on every thread that uses X07 values and for the rest
    /// of the process. They must not use X07 values themselves.
    pub unsafe fn install(self) -> Result<(), Error> {
        CHOSEN.set(Ok(self.heap()?)).map_err(|_| Error::AllocatorChosen)
    }

    fn heap(self) -> Result<Heap, Error> {
        match (self.alloc, self.realloc, self.free) {
            (None, None, None) => Ok(Heap(None)),
            (Some(alloc), Some(realloc), Some(free)) => {
                Ok(Heap(Some(Hooks { ctx: self.ctx, alloc, realloc, free })))
            }
            _ => Err(Error::PartialHooks),
        }
    }
}

struct Hooks {
    ctx: *mut c_void,
    alloc: unsafe extern "C" fn(*mut c_void, u32, u32) -> *mut c_void,
    realloc: unsafe extern "C" fn(*mut c_void, *mut c_void, u32, u32, u32) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void, *mut c_void, u32, u32),
}

// SAFETY: any thread that uses X07 values may call the hooks, as `Allocator::install` requires.
unsafe impl Send for Hooks {}
// SAFETY: the fields are only read, and the hooks serve any thread, as for `Send`.
unsafe impl Sync for Hooks {}

/// The allocator in use. No size given to it is 0.
pub(super) struct Heap(Option<Hooks>);

static CHOSEN: OnceLock<Result<Heap, Error>> = OnceLock::new();

/// The sizes, by address, of the hooks' blocks that are larger than their owners say.
static TRUE_SIZES: Mutex<Map<usize, u32>> = Mutex::new(Map::with_hasher(BuildHasherDefault::new()));

impl Heap {
    pub(super) fn get() -> Result<&'static Self, Error> {
        // Beside a compiled program, `x07_custom_allocator` serves that program's runs alone.
        let choose =
            || if cfg!(feature = "entry-points") { Self::custom() } else { Ok(Self(None)) };
        CHOSEN.get_or_init(choose).as_ref().map_err(|&error| error)
    }

    /// What `x07_custom_allocator` selects.
    pub(super) fn custom() -> Result<Self, Error> {
        // SAFETY: the call needs the right signature, and the ABI fixes that of this symbol.
        custom_allocator().map_or(Ok(Self(None)), |get| unsafe { get() }.heap())
    }

    #[cfg(feature = "backend")]
    pub(super) fn has_hooks(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn allocate(&self, size: u32, zeroed: bool) -> Result<*mut u8, Error> {
        // SAFETY: the C library takes any size, and the hooks any but 0.
        let block = unsafe {
            match &self.0 {
                Some(hooks) => (hooks.alloc)(hooks.ctx, size, 1),
                None if zeroed => libc::calloc(size as usize, 1),
                None => libc::malloc(size as usize),
            }
        };
        self.non_null(block, "alloc")
    }

    /// Moves the contents to a block of `new_size`. On an error, `old` stays as it is.
    ///
    /// # Safety
    ///
    /// `old` is null or a block of this heap with `size` bytes, which is not used after a success,
    /// and `size < new_size`.
    pub(super) unsafe fn grow(
        &self,
        old: *mut u8,
        size: u32,
        new_size: u32,
    ) -> Result<*mut u8, Error> {
        let Some(hooks) = &self.0 else {
            // SAFETY: `realloc` needs null or its own block. `old` is null or this heap's, as this
            // function requires, and a heap without hooks is the C library's.
            return self
                .non_null(unsafe { libc::realloc(old.cast(), new_size as usize) }, "realloc");
        };
        let true_size = lock(&TRUE_SIZES).get(&old.addr()).copied().unwrap_or(size);
        if true_size >= new_size {
            return Ok(old);
        }
        // SAFETY: the hook needs null or its own block, which this function requires of `old`, and
        // that block's size, which `true_size` is.
        let new = unsafe { (hooks.realloc)(hooks.ctx, old.cast(), true_size, new_size, 1) };
        let new = self.non_null(new, "realloc")?;
        if !old.is_null() {
            // SAFETY: the new block is fresh and larger. `old` is this heap's, has `size` bytes and
            // is not used again, as this function requires.
            unsafe {
                ptr::copy_nonoverlapping(old, new, size as usize);
                self.free(old, size);
            }
        }
        Ok(new)
    }

    /// Notes the size of a block whose owner is about to record a smaller one.
    pub(super) fn remember_size(&self, block: *mut u8, size: u32) -> Result<(), Error> {
        // The C library remembers by itself.
        if self.0.is_some() {
            let mut sizes = lock(&TRUE_SIZES);
            sizes.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            sizes.entry(block.addr()).or_insert(size);
        }
        Ok(())
    }

    /// # Safety
    ///
    /// `block` is from this heap and is not used again. It has `size` bytes, unless another size was
    /// remembered.
    pub(super) unsafe fn free(&self, block: *mut u8, size: u32) {
        let Some(hooks) = &self.0 else {
            // SAFETY: the block is this heap's, as this function requires, and a heap without hooks
            // is the C library's.
            return unsafe { libc::free(block.cast()) };
        };
        let size = remove(&mut lock(&TRUE_SIZES), &block.addr()).unwrap_or(size);
        // SAFETY: the block is these hooks', as this function requires, and `size` is now its true size.
        unsafe { (hooks.free)(hooks.ctx, block.cast(), size, 1) }
    }

    fn non_null(&self, block: *mut c_void, hook: &'static str) -> Result<*mut u8, Error> {
        match self.0 {
            _ if !block.is_null() => Ok(block.cast()),
            Some(_) => Err(Error::HookFailed { hook }),
            None => Err(Error::OutOfMemory),
        }
    }
}

/// The program's `x07_custom_allocator`, if it has one.
fn custom_allocator() -> Option<unsafe extern "C" fn() -> Allocator> {
    let function = super::system::custom_allocator();
    // SAFETY: the address is null or that of a function, and `None` is null.
    unsafe {
        std::mem::transmute::<*const (), Option<unsafe extern "C" fn() -> Allocator>>(function)
    }
}
