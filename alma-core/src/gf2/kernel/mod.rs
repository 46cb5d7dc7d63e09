//! The inner loops, and the choice among their versions at run time.
#![allow(unsafe_code)]

mod four_russians;
#[cfg(target_arch = "x86_64")]
mod gfni;
#[cfg(target_arch = "x86_64")]
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod piece;
mod rows;
#[cfg(target_arch = "x86_64")]
mod shuffles;
mod transpose;
mod view;

use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use lanes::{Ymm, Zmm};
pub(super) use view::{Factor, Sum};

use super::BitMatrix;
use crate::{Error, Result};

/// Up to so many left rows, byte shuffles beat tables of the right factor, which cost as much to fill as a
/// hundred rows do to multiply. On Zen 3 the two meet at 400 rows. This is lower for the sake of Intel's
/// processors before GFNI, which by their manuals do half as many shuffles in a cycle.
const FEW_ROWS: usize = 256;

/// A version of the inner loops. All give the same results.
///
/// The fastest one that the processor supports is used, unless the environment variable
/// `ALMA_KERNEL` names another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// GFNI on 512-bit vectors.
    Gfni,
    /// GFNI on 256-bit vectors, for processors that have it without AVX-512.
    GfniAvx2,
    /// The method of the Four Russians on 512-bit vectors, and byte shuffles for thin products.
    Avx512,
    /// The method of the Four Russians on 256-bit vectors, and byte shuffles for thin products.
    Avx2,
    /// The method of the Four Russians in plain Rust, for any processor.
    Portable,
    /// The method of the Four Russians on ARM's 128-bit vectors.
    Neon,
}

impl Kernel {
    /// The kernels that this processor supports, fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Gfni, Self::GfniAvx2, Self::Avx512, Self::Avx2, Self::Neon, Self::Portable]
            .into_iter()
            .filter(|kernel| kernel.is_supported())
    }

    /// The value of `ALMA_KERNEL` that selects this kernel.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gfni => "gfni",
            Self::GfniAvx2 => "gfni-avx2",
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Neon => "neon",
            Self::Portable => "portable",
        }
    }

    /// The kernel in use, or an error if `ALMA_KERNEL` names none that this processor supports.
    pub fn selected() -> Result<Self> {
        let wanted = std::env::var("ALMA_KERNEL").unwrap_or_default();
        Self::available().find(|kernel| wanted.is_empty() || kernel.name() == wanted).ok_or_else(|| {
            let names: Vec<_> = Self::available().map(Self::name).collect();
            Error::Invalid(format!(
                "ALMA_KERNEL is `{wanted}`, but this processor runs: {}",
                names.join(", ")
            ))
        })
    }

    pub(crate) fn current() -> Self {
        static CURRENT: OnceLock<Kernel> = OnceLock::new();
        *CURRENT.get_or_init(|| Self::selected().unwrap_or(Self::Portable))
    }

    fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("popcnt") && has!("bmi1") && has!("bmi2");
            let avx512 = avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512vl");
            match self {
                Self::Gfni => avx512 && has!("gfni"),
                Self::GfniAvx2 => avx2 && has!("gfni"),
                Self::Avx512 => avx512,
                Self::Avx2 => avx2,
                Self::Neon => false,
                Self::Portable => true,
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        (self == Self::Portable
            || self == Self::Neon && cfg!(all(target_arch = "aarch64", target_feature = "neon")))
    }

    /// Runs `work`, which must be `#[inline(always)]`, compiled for this kernel's vectors.
    ///
    /// Like every private method here, this is called only on kernels from [`Self::available`].
    #[inline(always)]
    pub(crate) fn vectorized<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,popcnt,bmi1,bmi2")]
            fn avx512<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            #[target_feature(enable = "avx2,popcnt,bmi1,bmi2")]
            fn avx2<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            match self {
                // SAFETY: `is_supported` found these features.
                Self::Gfni | Self::Avx512 => return unsafe { avx512(work) },
                // SAFETY: `is_supported` found these features.
                Self::GfniAvx2 | Self::Avx2 => return unsafe { avx2(work) },
                Self::Neon | Self::Portable => {}
            }
        }
        work()
    }

    /// Roughly what [`Self::add_blocks`] costs, in processor cycles.
    pub(super) fn block_cycles(self, rows: usize, inner: usize, width: usize) -> usize {
        let strips = width.div_ceil(8) * inner.div_ceil(64) * 8;
        match self {
            Self::Gfni => 1000 + strips * (40 + rows * 5 / 8) + rows * 8,
            Self::GfniAvx2 => 1000 + strips * (80 + rows * 5 / 4) + rows * 8,
            Self::Avx512 | Self::Avx2 if rows <= FEW_ROWS => 3000 + strips * (100 + rows * 5 / 2),
            Self::Avx512 | Self::Avx2 => 10_000 + strips * (250 + rows * 2),
            Self::Neon | Self::Portable => 10_000 + strips * (500 + rows * 4),
        }
    }

    /// Adds a product at a cost that does not depend on the entries.
    pub(super) fn add_blocks(self, sum: Sum, left: Factor, right: Factor) {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `is_supported` found the features that the function enables.
            Self::Gfni => unsafe { gfni::add_product_512(sum, left, right) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `is_supported` found the features that the function enables.
            Self::GfniAvx2 => unsafe { gfni::add_product_256(sum, left, right) },
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 | Self::Avx2 if left.rows() <= FEW_ROWS => {
                // SAFETY: `is_supported` found the features that the function enables.
                unsafe { shuffles::add_product(sum, left, right) }
            }
            #[cfg(target_arch = "aarch64")]
            // SAFETY: `is_supported` found the feature that the function enables.
            Self::Neon => unsafe { neon::add_product(sum, left, right) },
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => self.vectorized(
                #[inline(always)]
                || four_russians::add_product::<[Zmm; 1], [Ymm; 1]>(sum, left, right),
            ),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => self.vectorized(
                #[inline(always)]
                || four_russians::add_product::<[Ymm; 2], [Ymm; 1]>(sum, left, right),
            ),
            _ => four_russians::add_product::<Line, Line>(sum, left, right),
        }
    }

    /// Adds a product at the cost of one row addition for each one in `left`.
    pub(super) fn add_rows(self, sum: Sum, left: Factor, right: Factor) {
        self.vectorized(
            #[inline(always)]
            || rows::add_product(sum, left, right),
        );
    }

    /// Adds the product with a narrow matrix, given by its `columns`.
    pub(super) fn add_dots(self, sum: Sum, left: Factor, columns: &BitMatrix) {
        self.vectorized(
            #[inline(always)]
            || rows::add_dots(sum, left, columns),
        );
    }

    pub(super) fn transpose(self, source: Factor, target: Sum) {
        self.vectorized(
            #[inline(always)]
            || transpose::transpose(source, target),
        );
    }
}

/// Starts loading the word `ahead` of the slice's first, which may lie outside it.
#[inline(always)]
fn prefetch(words: &[u64], ahead: usize) {
    let address = words.as_ptr().wrapping_add(ahead);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    let _ = address;
}

/// One cache line of a row: 512 entries.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([u64; 8]);
