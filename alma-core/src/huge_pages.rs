//! Asking the operating system to back large buffers with huge pages.
//!
//! With pages of 4 KB, a tenth of a large dense run goes to page faults and address translation. Many Linux
//! systems give huge pages only to those who ask. The advice changes no contents, and may be ignored.

/// A smaller buffer may hold no whole huge page.
const LEAST_BYTES: usize = 4 << 20;

/// Advises on all of a vector's capacity. It helps only those pages that have not been touched yet.
#[inline]
pub fn advise<T>(buffer: &Vec<T>) {
    let bytes = buffer.capacity() * size_of::<T>();
    if bytes >= LEAST_BYTES {
        advise_range(buffer.as_ptr().cast(), bytes);
    }
}

/// The range is widened to whole pages. Narrowing it would split the allocator's mapping, which then
/// could no longer grow without a copy.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise_range(start: *const u8, bytes: usize) {
    // SAFETY: `sysconf` only reads a setting.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) }.max(1) as usize;
    let lead = start.addr() % page;
    // SAFETY: each page of the range holds some of the buffer, and this advice leaves memory as it is.
    unsafe { libc::madvise(start.wrapping_sub(lead).cast_mut().cast(), lead + bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise_range(_: *const u8, _: usize) {}
