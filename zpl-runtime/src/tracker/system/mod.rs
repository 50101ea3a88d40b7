//! How much memory the system can spare.

mod linux;
#[cfg(test)]
mod tests;

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::path::Path;
use std::ptr::NonNull;
use std::sync::LazyLock;

use linux::Accounts;

/// The growth between two questions to the system.
pub(crate) const BYTES_PER_CHECK: usize = 4 << 20;

/// What the standard library needs to print a backtrace, besides copies of the program's own file.
const BACKTRACE_BYTES: usize = 64 << 20;

/// Whether the process can have `bytes` more, both of address space and of real memory.
pub(crate) fn can_spare(bytes: usize) -> bool {
    has_addresses(bytes) && has_real_memory(bytes)
}

/// Whether the allocator can give `bytes` more, and leave the addresses for a backtrace. Pages that are
/// never touched cost nothing else.
pub(crate) fn has_addresses(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    black_box(&mut probe).try_reserve_exact(bytes).is_ok() && can_map(room_for_backtrace())
}

/// Asks the system itself, whatever the program's allocator is: a backtrace maps files.
fn can_map(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the layout is not empty, and the block is freed with it by the allocator that gave it.
    unsafe {
        let block = NonNull::new(black_box(System.alloc(layout)));
        block.map(|block| System.dealloc(block.as_ptr(), layout)).is_some()
    }
}

/// Whether the process can fill `bytes` more and not be killed. Only Linux tells: elsewhere the swap
/// grows on demand.
pub(crate) fn has_real_memory(bytes: usize) -> bool {
    static ACCOUNTS: LazyLock<Accounts> = LazyLock::new(|| Accounts::find(Path::new("/")));
    !cfg!(target_os = "linux") || ACCOUNTS.spare().is_none_or(|spare| spare >= bytes as u64)
}

/// The memory that a panic needs for its backtrace, if it prints one. Without it the panic hangs:
/// the failed allocation waits to print a backtrace of its own.
fn room_for_backtrace() -> usize {
    static ROOM: LazyLock<usize> = LazyLock::new(|| {
        if std::env::var_os("RUST_BACKTRACE").is_none_or(|style| style == "0") {
            return 0;
        }
        let program = std::env::current_exe().and_then(std::fs::metadata);
        BACKTRACE_BYTES.saturating_add(program.map_or(0, |file| 2 * file.len() as usize))
    });
    *ROOM
}
