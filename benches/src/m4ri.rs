//! The yardstick, M4RI. It is loaded at run time, so that nothing else needs it.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use libloading::{Library, library_filename};

use crate::{Result, fastest};

type Matrix = *mut c_void;

/// The best time for some inversions and products of random square matrices.
pub fn seconds(size: usize, inversions: usize, products: usize) -> Result<f64> {
    // SAFETY: these are M4RI's documented signatures, and each matrix comes from it and is freed once.
    unsafe {
        let library = Library::new(library_filename("m4ri"))
            .map_err(|error| format!("{error}; install libm4ri-dev"))?;
        let new = library.get::<unsafe extern "C" fn(c_int, c_int) -> Matrix>(b"mzd_init")?;
        let randomize = library.get::<unsafe extern "C" fn(Matrix)>(b"mzd_randomize")?;
        let multiply =
            library.get::<unsafe extern "C" fn(Matrix, Matrix, Matrix, c_int) -> Matrix>(b"mzd_mul")?;
        let invert = library.get::<unsafe extern "C" fn(Matrix, Matrix, c_int) -> Matrix>(b"mzd_inv_m4ri")?;
        let free = library.get::<unsafe extern "C" fn(Matrix)>(b"mzd_free")?;
        let [left, right] = [(); 2].map(|()| new(size as c_int, size as c_int));
        randomize(left);
        randomize(right);
        let seconds = fastest(3, || {
            (0..inversions).for_each(|_| free(invert(null_mut(), left, 0)));
            (0..products).for_each(|_| free(multiply(null_mut(), left, right, 0)));
        });
        free(left);
        free(right);
        Ok(seconds)
    }
}
