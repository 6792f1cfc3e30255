//! Moving what does not fit in an image to parts.

use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, PAGE_SIZE};
use eth_riscv_vm::{
    CreationCode, DEFAULT_MAX_IMAGE_SIZE, Image, ImageError, PART_ENTRY_LEN, PART_SIZE, Parts,
};

use crate::{Bytecode, Part};

/// The size to aim for in an image that has parts. Depositing it leaves a third of the most gas
/// that a transaction can have to the constructor.
pub(crate) const ROOM: usize = 48 << 10;

/// The same for a child whose parent has no room for more.
pub(crate) const TIGHT_ROOM: usize = 16 << 10;

/// More attachments than this leave an image that has parts too little room for its dispatcher.
pub(crate) const MOST_ATTACHED: usize = 52 << 10;

/// Every call pays for the image's data, so of more than this it keeps only [`LEAST_KEPT`].
const MOST_DATA_KEPT: usize = 24 << 10;
const LEAST_KEPT: usize = 8 << 10;

/// The code after the entry point that stays with it, if it can.
const DISPATCHER_LEN: usize = 4 << 10;

/// The same contract with an image of about `room` bytes, unless its attachments leave too few.
pub(crate) fn split(whole: &Bytecode, room: usize) -> Result<Bytecode, ImageError> {
    let creation = CreationCode::parse(whole.creation())?;
    let (code_room, data_room) = share_out(&creation.image, room);
    let (image, parts) = creation.image.split(code_room, data_room);
    let parts = Vec::from_iter(parts.into_iter().map(|code| Part { code }));
    let table = &Vec::from_iter(parts.iter().flat_map(Part::table_entry));
    let image = Image {
        parts: Parts {
            table,
            ..image.parts
        },
        ..image
    };
    let mut bytecode = Bytecode::of(&CreationCode { image, ..creation })?;
    bytecode.add_parts(&parts);
    Ok(bytecode)
}

/// How many bytes of code, and how many of data, the image keeps.
fn share_out(image: &Image<'_>, room: usize) -> (usize, usize) {
    let movable = image.code.len() + image.data.len();
    let most_parts = movable / PART_SIZE + 2;
    let fixed = image.encoded_len() - movable + most_parts * PART_ENTRY_LEN;
    let [room, limit] = [room, DEFAULT_MAX_IMAGE_SIZE].map(|it| it.saturating_sub(fixed));
    let room = room.max(2 * LEAST_KEPT).min(limit);

    let dispatcher_end = Some(image.entry as usize + DISPATCHER_LEN).filter(|&end| end < room);
    let least_code = dispatcher_end.unwrap_or(0).max(LEAST_KEPT);
    let for_data = room.saturating_sub(least_code.min(image.code.len()));
    let data = match image.data.len() {
        all if all <= MOST_DATA_KEPT.min(for_data) => all,
        _ => LEAST_KEPT.min(for_data),
    };
    let data = data.max((image.immutables_len as usize).next_multiple_of(PAGE_SIZE as usize));
    (room.saturating_sub(data).max(CODE_PAGE_SIZE as usize), data)
}
