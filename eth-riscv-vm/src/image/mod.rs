//! The format of deployed code and of creation code. `docs/image-format.md` lays it out.

mod parts;

pub(crate) use parts::open as open_part;
pub use parts::{PART_ENTRY_LEN, PART_SIZE, Part, Parts};

use crate::{MAGIC, Version, rules::Rules};
use alloc::vec::Vec;
use core::ops::Range;
use eth_riscv_syscalls::memory_map::{ATTACHMENTS_OFFSET, MAX_MEMORY_SIZE};

/// The most bytes of deployed code, unless a chain chooses otherwise.
pub const DEFAULT_MAX_IMAGE_SIZE: usize = 64 << 10;

/// The most bytes of creation data, arguments included, unless a chain chooses otherwise.
pub const DEFAULT_MAX_CREATION_SIZE: usize = 128 << 10;

const HEADER_LEN: usize = ATTACHMENTS_OFFSET as usize;
const TRAILER_LEN: usize = 12;
const CONSTRUCTOR_HEADER_LEN: usize = 8;

/// Why some bytes are not an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// The bytes do not start with [`MAGIC`].
    #[error("not R55 code: it does not start with 0xef523535")]
    NoMagic,
    /// No [`Version`] has this byte.
    #[error("R55 code of version {0}, but the latest that is supported is {latest}", latest = Version::LATEST)]
    UnknownVersion(u8),
    /// There are fewer bytes than the header states.
    #[error("the image is cut short")]
    Truncated,
    /// This many bytes follow the image.
    #[error("{0} bytes follow the end of the image")]
    TrailingBytes(usize),
    /// The code is this many bytes long.
    #[error("{0} bytes of instructions, but a contract can hold {most}, or {first} in version 1", most = Version::LATEST.rules().max_code_size, first = Version::V1.rules().max_code_size)]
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
    /// The parts hold this many bytes of data.
    #[error("{0} bytes of data in parts, but they can hold {most}", most = Version::LATEST.rules().max_code_size)]
    PartsTooLarge(u64),
    /// The immutables are this many bytes long.
    #[error("{0} bytes of immutables, which is more than the image's data")]
    ImmutablesTooLarge(u32),
    /// The parts do not start at the start of a page, or their table has the wrong length.
    #[error("the image's own code or data does not end where its parts can start")]
    MisplacedParts,
    /// The image has something that its version cannot express.
    #[error("an image of version {0} can have neither parts nor immutables")]
    NotInVersion(Version),
    /// The account of the part with this index has no code.
    #[error("part {0} of the contract is not on the chain; deploy the parts first")]
    MissingPart(usize),
    /// The account of the part with this index has other code than the image names.
    #[error("the account of part {0} holds other code than the contract names")]
    WrongPart(usize),
}

/// A contract as it is stored on chain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Image<'a> {
    /// The rules that it runs under.
    pub version: Version,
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
    /// How many bytes at the start of `data` are deployed as the constructor leaves them.
    pub immutables_len: u32,
    /// What follows `code` and `data`, and lies in other accounts.
    pub parts: Parts<'a>,
}

impl<'a> Image<'a> {
    /// Reads an image that fills `bytes` exactly. It allocates nothing, and takes constant time.
    ///
    /// # Errors
    /// If the magic bytes or the version are wrong, the bytes are too few or too many, or a field
    /// is out of range.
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
    ///
    /// # Errors
    /// If a size or the entry point is out of range, or a field is set that the version lacks.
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
        let header = [&MAGIC[..], &[self.version as u8], fields.as_flattened()].concat();
        let mut bytes = [&header, self.attachments, self.data, self.code].concat();
        if self.version.rules().has_trailer {
            let Parts {
                code_len,
                data_len,
                table,
            } = self.parts;
            let fields = [self.immutables_len, code_len, data_len].map(u32::to_le_bytes);
            bytes.extend([fields.as_flattened(), table].concat());
        }
        Ok(bytes)
    }

    /// The length of [`Self::to_bytes`].
    pub fn encoded_len(&self) -> usize {
        let trailer = match self.version.rules().has_trailer {
            true => TRAILER_LEN + self.parts.table.len(),
            false => 0,
        };
        HEADER_LEN + self.attachments.len() + self.data.len() + self.code.len() + trailer
    }

    /// Where the immutables are in [`Self::to_bytes`].
    pub fn immutables(&self) -> Range<usize> {
        let start = HEADER_LEN + self.attachments.len();
        start..start + self.immutables_len as usize
    }

    /// The price of entering this contract, if its program has to be looked up.
    #[inline]
    pub fn load_fuel(&self) -> u64 {
        let rules = self.version.rules();
        rules.entry_fuel(self.code_len()) + rules.lookup_fuel(self.code.len())
    }

    #[inline]
    fn read(reader: &mut Reader<'a>) -> Result<Self, ImageError> {
        if reader.array() != Ok(MAGIC) {
            return Err(ImageError::NoMagic);
        }
        let [version] = reader.array()?;
        let version = Version::from_byte(version).ok_or(ImageError::UnknownVersion(version))?;
        let entry = reader.u32()?;
        let code_len = reader.u32()?;
        let data_len = reader.u32()?;
        let zeroed_len = reader.u32()?;
        let attachments_len = reader.u32()?;
        let attachments = reader.bytes(attachments_len)?;
        let data = reader.bytes(data_len)?;
        let code = reader.bytes(code_len)?;
        let mut image = Self {
            version,
            entry,
            code,
            data,
            zeroed_len,
            attachments,
            ..Self::default()
        };
        if version.rules().has_trailer {
            image.immutables_len = reader.u32()?;
            image.parts.code_len = reader.u32()?;
            image.parts.data_len = reader.u32()?;
            image.parts.table = reader.bytes((image.parts.count() * PART_ENTRY_LEN) as u32)?;
        }
        image.validate()?;
        Ok(image)
    }

    #[inline]
    pub(crate) fn validate(&self) -> Result<(), ImageError> {
        let (rules, data_in_parts) = (self.version.rules(), u64::from(self.parts.data_len));
        let static_len = self.data.len() as u64 + data_in_parts + u64::from(self.zeroed_len);
        if static_len > MAX_MEMORY_SIZE {
            return Err(ImageError::DataTooLarge(static_len));
        } else if !rules.has_trailer && (self.immutables_len, self.parts) != Default::default() {
            return Err(ImageError::NotInVersion(self.version));
        } else if data_in_parts > rules.max_code_size {
            return Err(ImageError::PartsTooLarge(data_in_parts));
        } else if self.immutables_len as usize > self.data.len() {
            return Err(ImageError::ImmutablesTooLarge(self.immutables_len));
        }
        self.validate_code(0, self.entry)?;
        self.validate_parts()
    }

    /// Checks the code with so many more bytes after it.
    #[inline]
    fn validate_code(&self, more: usize, entry: u32) -> Result<(), ImageError> {
        let len = self.own_code_len() as u64 + u64::from(self.parts.code_len) + more as u64;
        if len > self.version.rules().max_code_size {
            Err(ImageError::CodeTooLarge(len))
        } else if !len.is_multiple_of(2) {
            Err(ImageError::OddCodeLength)
        } else if !entry.is_multiple_of(2) || u64::from(entry) >= len {
            Err(ImageError::BadEntry(entry))
        } else {
            Ok(())
        }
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
    ///
    /// # Errors
    /// If the image or the constructor is cut short or invalid.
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
    ///
    /// # Errors
    /// If the image is invalid, or the constructor's size or entry point is out of range.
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
        self.load_fuel_under(self.image.version.rules())
    }

    /// The same under a chain's own prices.
    pub fn load_fuel_under(&self, rules: &Rules) -> u64 {
        let len = self.image.code_len() + self.constructor_code.len();
        rules.entry_fuel(len) + rules.lookup_fuel(len)
    }

    pub(crate) fn validate(&self) -> Result<(), ImageError> {
        self.image.validate()?;
        (self.image).validate_code(self.constructor_code.len(), self.constructor_entry)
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
