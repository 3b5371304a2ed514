//! `io.reader`: interface records, and the tables behind their two handles.

#[cfg(feature = "entry-points")]
use super::generic::{Bytes, Mode};
use super::{Error, Map, lock, remove, report};
use abi_core::AbiLayout;
use std::alloc::{Layout, alloc};
use std::hash::BuildHasherDefault;
use std::io::{self, Read};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::{Mutex, OnceLock};
use std::thread::{self, ThreadId};

/// An interface record: two opaque handles.
#[derive(AbiLayout, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
#[abi(rename = "ev_iface_v2_t", size = 8, align = 4)]
pub struct Iface {
    /// The object, in the terms of its vtable.
    #[abi(offset = 0)]
    pub data: u32,
    /// The implementation. For a reader, 1 is built in, and 2 to 64 are registered.
    #[abi(offset = 4)]
    pub vtable: u32,
}

/// An `io.reader` record that is owned, and closed on drop.
#[derive(AbiLayout, Debug)]
#[repr(transparent)]
#[abi(rename = "ev_io_reader_t")]
pub struct Reader(Iface);

/// Beside a compiled program, vtable 1 is the program's, and it would take our handle for one of
/// its own. It traps on an id that it cannot have issued.
pub(super) const BUILT_IN: u32 = if cfg!(feature = "entry-points") { 1 } else { u32::MAX };
const FIRST_REGISTERED: u32 = 2;

impl Reader {
    /// Gives `source` a handle.
    ///
    /// # Errors
    ///
    /// If there is no memory, or no handle is left: none is used twice, so a stale one is caught.
    pub fn new(source: impl Read + Send + 'static) -> Result<Self, Error> {
        open(boxed(source)?, None)
    }

    /// Gives any `source` a handle that works on this thread until `work` returns.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn lend<R>(source: &mut dyn Read, work: impl FnOnce(&mut Self) -> R) -> Result<R, Error> {
        struct LentSource(*mut dyn Read);
        // SAFETY: the slot lets only the lending thread read, and dropping a `LentSource` touches nothing.
        unsafe impl Send for LentSource {}
        impl Read for LentSource {
            fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
                // SAFETY: the slot exists only while `lend` holds the borrow, and allows one read
                // at a time. That read is on the lending thread, so it ends before `lend` does.
                unsafe { (*self.0).read(buffer) }
            }
        }
        /// Closes the lent handle even if `work` has swapped the reader out.
        struct CloseLentOnDrop {
            handle: u32,
            reader: ManuallyDrop<Reader>,
        }
        impl Drop for CloseLentOnDrop {
            fn drop(&mut self) {
                remove(&mut lock(&SOURCES).slots, &self.handle);
                // This closes a reader that `work` has swapped in. Ours is stale, which is no fault.
                let _ = close(self.reader.0);
            }
        }

        // SAFETY: this only erases the lifetime, which `CloseLentOnDrop` enforces instead.
        let source =
            unsafe { std::mem::transmute::<&mut dyn Read, *mut (dyn Read + 'static)>(source) };
        let reader = open(boxed(LentSource(source))?, Some(thread::current().id()))?;
        let mut guard =
            CloseLentOnDrop { handle: reader.0.data, reader: ManuallyDrop::new(reader) };
        Ok(work(&mut guard.reader))
    }

    /// Takes ownership of a record.
    ///
    /// # Safety
    ///
    /// If the vtable is a registered one, its callbacks must accept `data`, on any thread that the
    /// reader goes to, until it is closed.
    #[must_use]
    pub const unsafe fn from_iface(iface: Iface) -> Self {
        Self(iface)
    }

    /// The record, for C to read from while this stays its owner.
    #[must_use]
    pub const fn as_iface(&self) -> Iface {
        self.0
    }

    /// The record, for C to own and close.
    #[must_use]
    pub fn into_iface(self) -> Iface {
        ManuallyDrop::new(self).0
    }

    /// Closes the reader, as dropping it does.
    ///
    /// # Errors
    ///
    /// If the handle is stale or the vtable unknown.
    pub fn close(self) -> Result<(), Error> {
        close(self.into_iface())
    }

    /// Reads at most `max` bytes. The result is empty at the end.
    #[cfg(feature = "entry-points")]
    pub(super) fn read_bytes<M: Mode>(&mut self, max: u32) -> io::Result<Bytes<M>> {
        let mut buffer = Bytes::try_zeroed(max as usize)?;
        let count = self.read_uninterrupted(&mut buffer)?;
        Ok(if count == buffer.len() { buffer } else { buffer[..count].try_into()? })
    }

    #[cfg(any(feature = "backend", feature = "entry-points"))]
    pub(super) fn read_uninterrupted(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => return count,
            }
        }
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Iface { data, vtable } = self.0;
        let cap = u32::try_from(buffer.len()).unwrap_or(u32::MAX);
        let count = match vtable {
            _ if cap == 0 => 0,
            BUILT_IN => Reading::start(data)?.read(&mut buffer[..cap as usize])?,
            // SAFETY: the callback accepts `data` until the reader is closed, as `from_iface`
            // requires, and `cap` is at most the buffer's length.
            _ => unsafe { (registered(vtable)?.read)(data, buffer.as_mut_ptr(), cap) as usize },
        };
        let cap = cap as usize;
        if count > cap { Err(Error::ReadPastBuffer { count, cap }.into()) } else { Ok(count) }
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        if let Err(error) = close(self.0) {
            report(format_args!("io.reader.drop: {error}"));
        }
    }
}

type Source = Box<dyn Read + Send>;

/// `Box::new` would abort where there is no memory.
fn boxed<S: Read + Send + 'static>(source: S) -> Result<Source, Error> {
    if size_of::<S>() == 0 {
        return Ok(Box::new(source));
    }
    // SAFETY: the size is not zero, and a box may own a block of the global allocator that has its
    // type's layout.
    unsafe {
        let block =
            NonNull::new(alloc(Layout::new::<S>()).cast::<S>()).ok_or(Error::OutOfMemory)?;
        block.write(source);
        Ok(Box::from_raw(block.as_ptr()))
    }
}

struct Slot {
    /// `None` during a read, which must not hold the lock: it may block, or use other readers.
    source: Option<Source>,
    only_on: Option<ThreadId>,
}

struct Sources {
    slots: Map<u32, Slot>,
    last_handle: u32,
}

static SOURCES: Mutex<Sources> =
    Mutex::new(Sources { slots: Map::with_hasher(BuildHasherDefault::new()), last_handle: 0 });

fn open(source: Source, only_on: Option<ThreadId>) -> Result<Reader, Error> {
    let mut sources = lock(&SOURCES);
    let data = sources.last_handle.checked_add(1).ok_or(Error::HandlesExhausted)?;
    sources.slots.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
    sources.last_handle = data;
    sources.slots.insert(data, Slot { source: Some(source), only_on });
    Ok(Reader(Iface { data, vtable: BUILT_IN }))
}

pub(super) fn close(Iface { data, vtable }: Iface) -> Result<(), Error> {
    if vtable == BUILT_IN {
        // The source is dropped after the lock, since it may own another reader.
        let slot = remove(&mut lock(&SOURCES).slots, &data);
        return slot.map(drop).ok_or(Error::InvalidHandle { handle: data });
    }
    if let Some(drop) = registered(vtable)?.drop {
        // SAFETY: a record of a registered vtable comes only from `Reader::from_iface`, which requires
        // that the callback accepts `data`, and its `Reader` is closed once.
        unsafe { drop(data) };
    }
    Ok(())
}

/// A source that is out of its slot. It goes back on drop, unless it was closed meanwhile.
struct Reading {
    handle: u32,
    source: Option<Source>,
}

impl Reading {
    fn start(handle: u32) -> Result<Self, Error> {
        let mut sources = lock(&SOURCES);
        let slot = sources.slots.get_mut(&handle).ok_or(Error::InvalidHandle { handle })?;
        let is_here = slot.only_on.is_none_or(|thread| thread == thread::current().id());
        let source = slot.source.take_if(|_| is_here).ok_or(Error::ReaderBusy { handle })?;
        Ok(Self { handle, source: Some(source) })
    }

    fn read(mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.as_mut().expect("only `drop` takes it").read(buffer)
    }
}

impl Drop for Reading {
    fn drop(&mut self) {
        if let Some(slot) = lock(&SOURCES).slots.get_mut(&self.handle) {
            slot.source = self.source.take();
        }
    }
}

/// The callbacks of a reader that C implements.
#[derive(Clone, Copy)]
pub(super) struct Vtable {
    pub read: unsafe extern "C" fn(u32, *mut u8, u32) -> u32,
    pub drop: Option<unsafe extern "C" fn(u32)>,
}

static VTABLES: [OnceLock<Vtable>; 63] = [const { OnceLock::new() }; 63];

#[cfg(feature = "entry-points")]
impl Vtable {
    /// The id of this pair of callbacks, unless the table is full.
    pub(super) fn register(self) -> Option<u32> {
        let addresses = |of: &Self| (of.read as usize, of.drop.map(|drop| drop as usize));
        let mut slots = (FIRST_REGISTERED..).zip(&VTABLES);
        let found =
            slots.find(|(_, slot)| addresses(slot.get_or_init(|| self)) == addresses(&self));
        found.map(|(id, _)| id)
    }
}

fn registered(vtable: u32) -> Result<&'static Vtable, Error> {
    let slot = VTABLES.get(vtable.wrapping_sub(FIRST_REGISTERED) as usize);
    slot.and_then(OnceLock::get).ok_or(Error::UnknownVtable { vtable })
}
