//! `AbiLayout` for the common types of the `libc` crate. A header takes them from the system's own.

#![allow(non_camel_case_types, missing_debug_implementations, unreachable_pub)]
#![allow(clippy::upper_case_acronyms, reason = "these are the names in C")]
#![allow(deprecated, reason = "for musl, `libc` warns that `time_t` will widen")]

use super::AbiLayout;
use super::class::Opaque;
use super::impls::layouts;
use super::shapes::Depth;

/// `name = "C name" in "header"`, for a type that is only pointed at.
macro_rules! opaque {
    ($($name:ident = $c_name:literal in $header:literal;)*) => {$(
        #[derive(crate::AbiLayout)]
        #[abi(opaque, c_name = $c_name, header = $header)]
        pub enum $name {}
        layouts! { [] libc::$name => <$name as AbiLayout>::__At<D>, Opaque; }
    )*};
}

opaque! { FILE = "FILE" in "stdio.h"; }

#[cfg(unix)]
mod unix {
    use super::{AbiLayout, Depth, Opaque, layouts};
    use crate::layout::class::Value;
    use core::ffi::{c_int, c_short, c_void};

    /// An unsigned integer of this many bytes.
    pub struct Width<const BYTES: usize>;

    pub trait Word {
        type Type;
    }

    macro_rules! words {
        ($($bytes:literal: $ty:ty),*) => { $(impl Word for Width<$bytes> { type Type = $ty; })* };
    }

    words!(1: u8, 2: u16, 4: u32, 8: u64, 16: u128);

    macro_rules! mirror {
        ($name:ident = $c_name:literal in $header:literal { $($fields:tt)* }) => {
            #[derive(crate::AbiLayout)]
            #[repr(C)]
            #[abi(c_name = $c_name, header = $header)]
            #[abi(size = size_of::<libc::$name>(), align = align_of::<libc::$name>())]
            pub struct $name { $($fields)* }
            layouts! { [] libc::$name => <$name as AbiLayout>::__At<D>, Value; }
        };
    }

    /// Types whose fields differ between systems. Only their size and alignment are described.
    macro_rules! sized {
        ($($name:ident = $c_name:literal in $header:literal;)*) => {$(
            mirror!($name = $c_name in $header {
                #[abi(private)]
                words: [
                    <Width<{ align_of::<libc::$name>() }> as Word>::Type;
                    size_of::<libc::$name>() / align_of::<libc::$name>()
                ],
            });
        )*};
    }

    /// Types that have just the fields which POSIX names.
    macro_rules! with_fields {
        ($($name:ident = $c_name:literal in $header:literal { $($field:ident: $ty:ty),* })*) => {$(
            mirror!($name = $c_name in $header {
                $(#[abi(offset = core::mem::offset_of!(libc::$name, $field))] $field: $ty),*
            });
        )*};
    }

    opaque! { DIR = "DIR" in "dirent.h"; }

    with_fields! {
        iovec = "struct iovec" in "sys/uio.h" { iov_base: *mut c_void, iov_len: usize }
        pollfd = "struct pollfd" in "poll.h" { fd: c_int, events: c_short, revents: c_short }
        rlimit = "struct rlimit" in "sys/resource.h" { rlim_cur: libc::rlim_t, rlim_max: libc::rlim_t }
        in_addr = "struct in_addr" in "netinet/in.h" { s_addr: libc::in_addr_t }
    }

    // With a 64-bit `time_t` on a 32-bit system, these have padding as a field.
    #[cfg(target_pointer_width = "64")]
    with_fields! {
        timespec = "struct timespec" in "time.h" { tv_sec: libc::time_t, tv_nsec: core::ffi::c_long }
        timeval = "struct timeval" in "sys/time.h" { tv_sec: libc::time_t, tv_usec: libc::suseconds_t }
    }

    #[cfg(not(target_pointer_width = "64"))]
    sized! {
        timespec = "struct timespec" in "time.h";
        timeval = "struct timeval" in "sys/time.h";
    }

    sized! {
        tm = "struct tm" in "time.h";
        stat = "struct stat" in "sys/stat.h";
        rusage = "struct rusage" in "sys/resource.h";
        termios = "struct termios" in "termios.h";
        fd_set = "fd_set" in "sys/select.h";
        sockaddr = "struct sockaddr" in "sys/socket.h";
        sockaddr_storage = "struct sockaddr_storage" in "sys/socket.h";
        msghdr = "struct msghdr" in "sys/socket.h";
        sockaddr_un = "struct sockaddr_un" in "sys/un.h";
        in6_addr = "struct in6_addr" in "netinet/in.h";
        sockaddr_in = "struct sockaddr_in" in "netinet/in.h";
        sockaddr_in6 = "struct sockaddr_in6" in "netinet/in.h";
    }

    // Elsewhere some of these are integers or pointers, which have their layouts already.
    #[cfg(target_os = "linux")]
    sized! {
        sigset_t = "sigset_t" in "signal.h";
        pthread_mutex_t = "pthread_mutex_t" in "pthread.h";
        pthread_cond_t = "pthread_cond_t" in "pthread.h";
    }
}
