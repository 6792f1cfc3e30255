//! A buffer of the host's code, with labels.

use dynasmrt::{AssemblyOffset, DynasmApi};

/// A place in the code, which may be named before it is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(u32);

#[derive(Default)]
pub(super) struct Buffer {
    pub(super) bytes: Vec<u8>,
    offsets: Vec<Option<u32>>,
    /// The offset of each reference to a label.
    references: Vec<(u32, Label)>,
    has_failed: bool,
}

impl Buffer {
    pub(super) fn with_capacity(bytes: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(bytes),
            ..Self::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn label(&mut self) -> Label {
        self.offsets.push(None);
        Label(self.offsets.len() as u32 - 1)
    }

    pub(super) fn bind(&mut self, label: Label) {
        self.offsets[label.0 as usize] = Some(self.len() as u32);
    }

    pub(super) fn offset_of(&self, label: Label) -> Option<usize> {
        self.offsets[label.0 as usize].map(|offset| offset as usize)
    }

    /// The four bytes that come next refer to this label.
    pub(super) fn refer_to(&mut self, label: Label) {
        self.references.push((self.len() as u32, label));
    }

    /// The program is beyond some limit of the JIT's, and stays interpreted.
    pub(super) fn fail(&mut self) {
        self.has_failed = true;
    }

    /// `patch` gets each reference's four bytes and the distance from them to its label.
    pub(super) fn link(&mut self, patch: fn(u32, i64) -> Option<u32>) -> Option<()> {
        for &(at, label) in &self.references {
            let distance = i64::from(self.offsets[label.0 as usize]?) - i64::from(at);
            let bytes = self.bytes[at as usize..].first_chunk_mut()?;
            *bytes = patch(u32::from_le_bytes(*bytes), distance)?.to_le_bytes();
        }
        (!self.has_failed).then_some(())
    }
}

impl DynasmApi for Buffer {
    fn offset(&self) -> AssemblyOffset {
        AssemblyOffset(self.len())
    }

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    #[inline(always)]
    fn push_i32(&mut self, value: i32) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    #[inline(always)]
    fn push_u32(&mut self, value: u32) {
        self.bytes.extend_from_slice(&value.to_le_bytes());
    }

    fn align(&mut self, alignment: usize, with: u8) {
        self.bytes
            .resize(self.len().next_multiple_of(alignment), with);
    }
}

impl<Byte> Extend<Byte> for Buffer
where
    Vec<u8>: Extend<Byte>,
{
    #[inline(always)]
    fn extend<Bytes: IntoIterator<Item = Byte>>(&mut self, bytes: Bytes) {
        self.bytes.extend(bytes);
    }
}

/// The code that every program has.
pub(super) struct Routines {
    /// Jumps to the guest address in the back end's `TARGET`.
    pub(super) dispatch: Label,
    /// Leaves, because that address has no landing.
    pub(super) missed_jump: Label,
    /// Stores the common registers, and returns.
    pub(super) leave: Label,
    /// Saves the host's registers, and returns.
    pub(super) side_exit: Label,
}

impl Routines {
    pub(super) fn new(buffer: &mut Buffer) -> Self {
        Self {
            dispatch: buffer.label(),
            missed_jump: buffer.label(),
            leave: buffer.label(),
            side_exit: buffer.label(),
        }
    }
}
