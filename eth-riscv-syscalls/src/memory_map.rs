//! Where things are in a contract's address space.
//!
//! ```text
//! 0            CODE_START     STACK_LIMIT        DATA_START
//! | unmapped   | code | unmapped | <- stack      | data | zeroed data | heap -> | unmapped
//! ```
//!
//! Code can only be run. Stack, data and heap are one range that can only be read and written.
//! A contract starts with `sp` at [`DATA_START`] and every other register zero, except that a
//! constructor finds in `a0` the offset of its arguments within its creation data.

/// The address of the first byte of code.
pub const CODE_START: u64 = 0x1_0000;

/// The most code that an image can hold. A chain's limit on code size is usually far lower.
pub const MAX_CODE_SIZE: u64 = 1 << 20;

/// A frame pays for code in pages of this many bytes, each when it first enters it.
pub const CODE_PAGE_SIZE: u64 = 512;

/// The address of the first byte of data, and the top of the stack.
pub const DATA_START: u64 = 0x30_0000;

/// The most that the stack can grow to. It grows when it is touched.
pub const MAX_STACK_SIZE: u64 = 1 << 20;

/// The lowest address of the stack.
pub const STACK_LIMIT: u64 = DATA_START - MAX_STACK_SIZE;

/// The most stack, data and heap that one frame can have.
pub const MAX_MEMORY_SIZE: u64 = 16 << 20;

/// Memory grows, and is paid for, in pages of this many bytes.
pub const PAGE_SIZE: u64 = 1024;

/// The offset of an image's attachments within its code, for [`Syscall::CodeCopy`].
///
/// [`Syscall::CodeCopy`]: crate::Syscall::CodeCopy
pub const ATTACHMENTS_OFFSET: u64 = 25;
