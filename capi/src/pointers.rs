//! The only place where the caller's pointers are followed.

use core::ffi::{CStr, c_char};
use core::fmt::{self, Write};

use codec::{BuildError, Encode};

use crate::status::*;

/// A `repr(C)` struct that starts with its own size, and for which any bits are valid.
///
/// There is one version of each so far. When one grows, a shorter struct must be read with zeros
/// for what it lacks and be written only as far as it goes.
pub trait Versioned: Copy {}

/// Checks the pointer and the size.
pub unsafe fn check<T: Versioned>(pointer: *const T) -> Outcome<usize> {
    // SAFETY: by the contract, a struct is valid at least for its first field.
    match unsafe { pointer.cast::<usize>().as_ref() } {
        None => Err(Q931_NULL_POINTER),
        Some(&size) if size < size_of::<T>() => Err(Q931_WRONG_SIZE),
        Some(&size) => Ok(size),
    }
}

/// A copy of the caller's struct, so that input and output may be the same one.
pub unsafe fn load<T: Versioned>(pointer: *const T) -> Outcome<T> {
    // SAFETY: the struct states a size that covers a `T`, and any bits are a `T`.
    unsafe { check(pointer).map(|_| pointer.read()) }
}

/// Writes all of the caller's struct but its size.
pub unsafe fn store<T: Versioned>(pointer: *mut T, value: T) -> Outcome<()> {
    // SAFETY: the struct states a size that covers a `T`, whose first field is that size.
    unsafe {
        let size = check(pointer)?;
        pointer.write(value);
        pointer.cast::<usize>().write(size);
    }
    Ok(())
}

pub unsafe fn slice<'a, T>(pointer: *const T, len: usize) -> Outcome<&'a [T]> {
    match len {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(Q931_NULL_POINTER),
        // SAFETY: by the contract, it is valid for `len` items.
        _ => Ok(unsafe { core::slice::from_raw_parts(pointer, len) }),
    }
}

pub unsafe fn string<'a>(pointer: *const c_char) -> Outcome<&'a str> {
    if pointer.is_null() {
        return Err(Q931_NULL_POINTER);
    }
    // SAFETY: by the contract, it is valid up to its NUL.
    unsafe { CStr::from_ptr(pointer) }.to_str().or(Err(Q931_INVALID_VALUE))
}

/// Writes `element` to the caller's buffer, and its length even if the buffer is too small.
pub unsafe fn emit(
    element: &impl Encode,
    buffer: *mut u8,
    capacity: usize,
    length: *mut usize,
) -> Outcome<()> {
    // The element may borrow from the very buffer that it is written to.
    let mut copy = [0; 257];
    let octets = element.encode(&mut copy).map_err(invalid)?;
    if length.is_null() || buffer.is_null() && capacity > 0 {
        return Err(Q931_NULL_POINTER);
    }
    // SAFETY: by the contract, `length` is valid since it is not null.
    unsafe { length.write(octets.len()) };
    if capacity < octets.len() {
        return Err(Q931_BUFFER_TOO_SMALL);
    }
    // SAFETY: `buffer` is valid for `capacity` octets, and `copy` is our own.
    unsafe { buffer.copy_from_nonoverlapping(octets.as_ptr(), octets.len()) };
    Ok(())
}

pub fn invalid(_: BuildError) -> q931_status {
    Q931_INVALID_VALUE
}

/// As many of `characters` as fit before a closing NUL.
pub fn to_array<const N: usize>(characters: impl Iterator<Item = u8>) -> [c_char; N] {
    let mut array = [0; N];
    array
        .iter_mut()
        .take(N - 1)
        .zip(characters)
        .for_each(|(slot, character)| *slot = character as c_char);
    array
}

/// The characters before the NUL, which must be there.
pub fn from_array<const N: usize>(array: &[c_char; N]) -> Outcome<([u8; N], usize)> {
    Ok((
        array.map(|character| character as u8),
        array.iter().position(|&character| character == 0).ok_or(Q931_INVALID_VALUE)?,
    ))
}

/// As much of what `value` displays as fits before a closing NUL.
pub fn displayed<const N: usize>(value: impl fmt::Display) -> [c_char; N] {
    struct Filler<'a>(core::slice::IterMut<'a, u8>);

    impl Write for Filler<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.bytes().zip(&mut self.0).for_each(|(character, slot)| *slot = character);
            Ok(())
        }
    }

    let mut text = [0; N];
    let _ = write!(Filler(text.iter_mut()), "{value}");
    to_array(text.into_iter())
}
