//! The hierarchy of `classes.c`, declared in Rust too. Each language calls the other's objects.

use crate::{LEVELS, build};
use abi_runtime::swift::raw::{HeapObject, WitnessTable};
use abi_runtime::swift::{
    AnyObject, Existential, Object, Properties, Witnesses, class, conformance, protocol,
};
use abi_tests::Client;
use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::{replace, transmute_copy};
use std::os::unix::ffi::OsStrExt;
use std::ptr::NonNull;
use std::sync::Mutex;

struct Animal {
    legs: u64,
}

struct Dog {
    friend: Mutex<Option<Object<AnyObject>>>,
}

struct Puppy;

fn weigh(this: &Object<Animal>, a: i64, b: f64, c: i8, d: u64) -> f64 {
    a as f64 * b + f64::from(c) * d as f64 + this.legs as f64
}

class! {
    Animal {
        methods {
            SOUND: fn() -> u32 = |this| this.legs as u32;
            WEIGH: fn(i64, f64, i8, u64) -> f64 = weigh;
            DIGITS: fn(i64, i64, i64, i64) -> i64 = |this, a, b, c, d| {
                [a, b, c, d, this.legs as i64].iter().fold(0, |all, digit| 10 * all + digit)
            };
        }
    }
    Dog: Animal {
        methods {
            BEFRIEND: fn(Option<Object<AnyObject>>) -> Option<Object<AnyObject>> =
                |this, other| replace(&mut this.friend.lock().unwrap(), other);
        }
        overrides { Animal::SOUND = |this| 10 * Object::call_super(this, Animal::SOUND, ()) + 2; }
    }
    Puppy: Dog {
        overrides { Animal::SOUND = |this| 10 * Object::call_super(this, Animal::SOUND, ()) + 3; }
    }
}

protocol! {
    Heavy { WEIGH: fn(i64, f64, i8, u64) -> f64; }
    Pet { NOISE: fn() -> u32; BODY: Heavy; }
}

conformance! {
    Animal: Heavy { methods { WEIGH = weigh; } }
    Animal: Pet {
        methods { NOISE = |this| 1000 + Object::call(this, Animal::SOUND, ()); }
        associated { BODY = Animal; }
    }
}

/// `classes.c` as a shared library, which stays loaded.
struct Library(*mut c_void);

impl Library {
    fn each() -> impl Iterator<Item = Self> {
        LEVELS.into_iter().map(|level| {
            let file = build(Client::clang().arg("-shared").arg("-fPIC"), "swift/classes.c", level);
            let path = CString::new(file.path().as_os_str().as_bytes()).unwrap();
            // SAFETY: the library is ours, and loading it runs nothing of note.
            let library = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_NOW) };
            assert!(!library.is_null(), "cannot load {path:?}");
            Self(library)
        })
    }

    /// # Safety
    ///
    /// `T` is the type of a pointer to the symbol.
    unsafe fn get<T>(&self, name: &CStr) -> T {
        // SAFETY: `dlsym` needs an open library and a C string, and ours is never closed. `T` is
        // required to be a pointer to the symbol, so the address is a valid `T`.
        unsafe { transmute_copy(&NonNull::new(libc::dlsym(self.0, name.as_ptr())).unwrap()) }
    }
}

#[test]
#[ignore = "needs clang"]
fn c_calls_and_destroys_a_rust_object() {
    for library in Library::each() {
        let dog = Properties::new(Animal { legs: 4 }).extend(Dog { friend: Mutex::new(None) });
        let puppy = Object::<Puppy>::new(dog.extend(Puppy));
        // SAFETY: that is its signature. It ends the process if one of its checks fails.
        let client: extern "C" fn(NonNull<HeapObject>, NonNull<WitnessTable>) =
            unsafe { library.get(c"use_rust_puppy") };
        client(Object::into_raw(puppy), Witnesses::<Pet>::of::<Animal>().as_raw());
    }
}

#[test]
#[ignore = "needs clang"]
fn rust_calls_and_destroys_a_c_object() {
    for library in Library::each() {
        // SAFETY: these are the symbols' types. The C classes have the vtables of ours and the
        // properties of `Animal`, which are all that is used.
        let (dog, pet, body, trail) = unsafe {
            let new: extern "C" fn(i32) -> NonNull<HeapObject> = library.get(c"new_puppy");
            let trail: extern "C" fn() -> *const c_char = library.get(c"destruction_trail");
            let table = Witnesses::<Pet>::from_raw(library.get(c"animal_is_pet"));
            let dog = Object::<Dog>::from_raw(new(3));
            let pet = Existential::from_parts(Object::upcast(dog.clone()), table);
            let body =
                Existential::from_parts(Object::upcast(dog.clone()), table.associated(Pet::BODY));
            (dog, pet, body, move || CStr::from_ptr(trail()).to_owned())
        };
        assert_eq!((Object::call(&dog, Animal::SOUND, ()), pet.call(Pet::NOISE, ())), (423, 1423));
        assert_eq!(Object::call(&dog, Animal::DIGITS, (9, 8, 7, 6)), 98764);
        assert_eq!(Object::call(&dog, Animal::WEIGH, (3, 0.5, -2, 10)), -14.5);
        assert_eq!(body.call(Heavy::WEIGH, (1, 0.25, -1, 1)), 3.25);

        let friend: Object<AnyObject> = Object::upcast(Object::<Animal>::new(Animal { legs: 2 }));
        assert!(Object::call(&dog, Dog::BEFRIEND, (Some(friend.clone()),)).is_none());
        assert_eq!(Object::retain_count(&friend), 2);
        assert!(Object::ptr_eq(&Object::call(&dog, Dog::BEFRIEND, (None,)).unwrap(), &friend));
        assert!(Object::is_unique(&friend));

        drop((dog, pet));
        assert_eq!(*trail(), *c"");
        drop(body);
        assert_eq!(*trail(), *c"pdA");
    }
}
