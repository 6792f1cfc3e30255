//! The format of deployed code and of creation code. `docs/image-format.md` lays it out.

use crate::prices;
use eth_riscv_syscalls::memory_map::{ATTACHMENTS_OFFSET, MAX_CODE_SIZE, MAX_MEMORY_SIZE};

/// The first bytes of all R55 code. EIP-3541 keeps EVM code from starting with `0xEF`.
pub const MAGIC: [u8; 4] = [0xEF, 0x52, 0x35, 0x35];

/// The version byte, which pins the instruction set, the syscalls and the prices.
pub const VERSION: u8 = 1;

/// The most bytes of deployed code, unless a chain chooses otherwise.
pub const DEFAULT_MAX_IMAGE_SIZE: usize = 64 << 10;

/// The most bytes of creation data, arguments included, unless a chain chooses otherwise.
pub const DEFAULT_MAX_CREATION_SIZE: usize = 128 << 10;

const HEADER_LEN: usize = ATTACHMENTS_OFFSET as usize;
const CONSTRUCTOR_HEADER_LEN: usize = 8;

/// Whether `code` claims to be R55 code. It may still be invalid.
#[inline]
pub fn has_magic(code: &[u8]) -> bool {
    code.starts_with(&MAGIC)
}

/// Why some bytes are not an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// The bytes do not start with [`MAGIC`].
    #[error("not R55 code: it does not start with 0xef523535")]
    NoMagic,
    /// The version byte is not [`VERSION`].
    #[error("R55 code of version {0}, but only version {VERSION} is supported")]
    UnknownVersion(u8),
    /// There are fewer bytes than the header states.
    #[error("the image is cut short")]
    Truncated,
    /// This many bytes follow the image.
    #[error("{0} bytes follow the end of the image")]
    TrailingBytes(usize),
    /// The code is this many bytes long.
    #[error("{0} bytes of instructions, but an image can hold {MAX_CODE_SIZE}")]
    CodeTooLarge(u64),
    /// The data and zeroed data are this many bytes long.
    #[error("{0} bytes of static data, but a contract has {MAX_MEMORY_SIZE} bytes of memory")]
    DataTooLarge(u64),
    /// The attachments are too long for their length field.
    #[error("the attachments are 4 GiB or more")]
    AttachmentsTooLarge,
    /// Instructions are two or four bytes long.
    #[error("the code has an odd length")]
    OddCodeLength,
    /// The entry point has this offset.
    #[error("the entry point, at offset {0:#x}, is odd or outside the code")]
    BadEntry(u32),
}

/// A contract as it is stored on chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Image<'a> {
    /// The offset in `code` at which a call starts.
    pub entry: u32,
    /// The instructions.
    pub code: &'a [u8],
    /// What memory holds at the start of each call.
    pub data: &'a [u8],
    /// How many zero bytes follow `data` in memory.
    pub zeroed_len: u32,
    /// Bytes that are never loaded, such as the creation code of other contracts.
    pub attachments: &'a [u8],
}

impl<'a> Image<'a> {
    /// Reads an image that fills `bytes` exactly. It allocates nothing, and takes constant time.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, ImageError> {
        let mut reader = Reader(bytes);
        let image = Self::read(&mut reader)?;
        match reader.0.len() {
            0 => Ok(image),
            count => Err(ImageError::TrailingBytes(count)),
        }
    }

    /// The bytes to deploy.
    pub fn to_bytes(&self) -> Result<Vec<u8>, ImageError> {
        self.validate()?;
        let attachments_len =
            u32::try_from(self.attachments.len()).map_err(|_| ImageError::AttachmentsTooLarge)?;
        let (code_len, data_len) = (self.code.len() as u32, self.data.len() as u32);
        let fields = [
            self.entry,
            code_len,
            data_len,
            self.zeroed_len,
            attachments_len,
        ];
        let fields = fields.map(u32::to_le_bytes);
        let header = [&MAGIC[..], &[VERSION], fields.as_flattened()].concat();
        Ok([&header, self.attachments, self.data, self.code].concat())
    }

    /// The length of [`Self::to_bytes`].
    pub fn encoded_len(&self) -> usize {
        HEADER_LEN + self.attachments.len() + self.data.len() + self.code.len()
    }

    /// The price of loading this image. Every call pays it, so that gas does not depend on caches.
    #[inline]
    pub fn load_fuel(&self) -> u64 {
        prices::load(self.code.len())
    }

    #[inline]
    fn read(reader: &mut Reader<'a>) -> Result<Self, ImageError> {
        if reader.array() != Ok(MAGIC) {
            return Err(ImageError::NoMagic);
        }
        let [version] = reader.array()?;
        if version != VERSION {
            return Err(ImageError::UnknownVersion(version));
        }
        let entry = reader.u32()?;
        let code_len = reader.u32()?;
        let data_len = reader.u32()?;
        let zeroed_len = reader.u32()?;
        let attachments_len = reader.u32()?;
        let attachments = reader.bytes(attachments_len)?;
        let data = reader.bytes(data_len)?;
        let code = reader.bytes(code_len)?;
        let image = Self {
            entry,
            code,
            data,
            zeroed_len,
            attachments,
        };
        image.validate()?;
        Ok(image)
    }

    #[inline]
    pub(crate) fn validate(&self) -> Result<(), ImageError> {
        let static_len = self.data.len() as u64 + u64::from(self.zeroed_len);
        if static_len > MAX_MEMORY_SIZE {
            return Err(ImageError::DataTooLarge(static_len));
        }
        validate_code(self.code.len(), self.entry)
    }
}

/// What creates a contract: its image, then its constructor. ABI-encoded arguments follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CreationCode<'a> {
    /// The contract to deploy. The constructor shares its code and data.
    pub image: Image<'a>,
    /// The offset at which the constructor starts, in the image's code and `constructor_code`.
    pub constructor_entry: u32,
    /// Instructions that follow the image's own while the constructor runs, and are not deployed.
    pub constructor_code: &'a [u8],
}

impl<'a> CreationCode<'a> {
    /// Reads the creation code at the start of `bytes`, and ignores what follows it.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, ImageError> {
        let mut reader = Reader(bytes);
        let image = Image::read(&mut reader)?;
        let constructor_entry = reader.u32()?;
        let constructor_len = reader.u32()?;
        let constructor_code = reader.bytes(constructor_len)?;
        let creation = Self {
            image,
            constructor_entry,
            constructor_code,
        };
        creation.validate()?;
        Ok(creation)
    }

    /// The creation data, without arguments.
    pub fn to_bytes(&self) -> Result<Vec<u8>, ImageError> {
        self.validate()?;
        let mut bytes = self.image.to_bytes()?;
        bytes.extend(self.constructor_entry.to_le_bytes());
        bytes.extend((self.constructor_code.len() as u32).to_le_bytes());
        bytes.extend(self.constructor_code);
        Ok(bytes)
    }

    /// The length of [`Self::to_bytes`], which is also the offset of the arguments.
    pub fn encoded_len(&self) -> usize {
        self.image.encoded_len() + CONSTRUCTOR_HEADER_LEN + self.constructor_code.len()
    }

    /// The price of loading the image and the constructor.
    pub fn load_fuel(&self) -> u64 {
        prices::load(self.code_len())
    }

    pub(crate) fn validate(&self) -> Result<(), ImageError> {
        self.image.validate()?;
        validate_code(self.code_len(), self.constructor_entry)
    }

    fn code_len(&self) -> usize {
        self.image.code.len() + self.constructor_code.len()
    }
}

#[inline]
fn validate_code(len: usize, entry: u32) -> Result<(), ImageError> {
    if len as u64 > MAX_CODE_SIZE {
        Err(ImageError::CodeTooLarge(len as u64))
    } else if !len.is_multiple_of(2) {
        Err(ImageError::OddCodeLength)
    } else if !entry.is_multiple_of(2) || entry as usize >= len {
        Err(ImageError::BadEntry(entry))
    } else {
        Ok(())
    }
}

/// The bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    #[inline]
    fn bytes(&mut self, len: u32) -> Result<&'a [u8], ImageError> {
        self.0
            .split_off(..len as usize)
            .ok_or(ImageError::Truncated)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N], ImageError> {
        let (array, rest) = self.0.split_first_chunk().ok_or(ImageError::Truncated)?;
        self.0 = rest;
        Ok(*array)
    }

    #[inline]
    fn u32(&mut self) -> Result<u32, ImageError> {
        self.array().map(u32::from_le_bytes)
    }
}
