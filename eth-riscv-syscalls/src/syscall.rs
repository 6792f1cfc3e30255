//! The syscall table.

macro_rules! syscalls {
    ($($(#[$doc:meta])* $name:ident = $number:literal,)*) => {
        /// A request from a contract to its host. One that mirrors an EVM opcode has that
        /// opcode's number, meaning and price.
        ///
        /// Each variant lists its arguments, from `a0` on:
        ///
        /// | Written | Is |
        /// |---|---|
        /// | `x: word` | A pointer to a 256-bit number, as 32 bytes with the lowest first |
        /// | `x: address` | A pointer to 20 bytes, in the order in which an address is written |
        /// | `out word`, `out address` | The same, for the host to fill; it may overlap an input |
        /// | `data, len` | A pointer and a length; with length zero, any pointer will do |
        /// | any other name | A 64-bit number |
        /// | `-> x` | A 64-bit result in `a0` |
        ///
        /// No pointer needs alignment. No register changes, except `a0` where there is a result.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u16)]
        pub enum Syscall {
            $($(#[$doc])* $name = $number,)*
        }

        impl Syscall {
            /// Every syscall, by rising number.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// The syscall that this value of `t0` asks for. All 64 bits count.
            #[inline(always)]
            pub const fn from_number(number: u64) -> Option<Self> {
                match number {
                    $($number => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

syscalls! {
    /// `()`: ends the frame with success and no output.
    Stop = 0x00,
    /// `(out address)`: what this frame's latest `Create` or `Create2` made, or else zero.
    ReturnCreateAddress = 0x01,
    /// `(a: word, b: word, out word)`
    Mul = 0x02,
    /// `(a: word, b: word, out word)`
    Div = 0x04,
    /// `(a: word, b: word, out word)`
    SDiv = 0x05,
    /// `(a: word, b: word, out word)`
    Mod = 0x06,
    /// `(a: word, b: word, out word)`
    SMod = 0x07,
    /// `(a: word, b: word, modulus: word, out word)`
    AddMod = 0x08,
    /// `(a: word, b: word, modulus: word, out word)`
    MulMod = 0x09,
    /// `(base: word, exponent: word, out word)`
    Exp = 0x0A,
    /// `(data, len, out word)`: as a word, the hash is a number, so its last byte comes first.
    Keccak256 = 0x20,
    /// `(out address)`
    Address = 0x30,
    /// `(account: address, out word)`
    Balance = 0x31,
    /// `(out address)`
    Origin = 0x32,
    /// `(out address)`
    Caller = 0x33,
    /// `(out word)`
    CallValue = 0x34,
    /// `(offset, out word)`
    CallDataLoad = 0x35,
    /// `() -> size`
    CallDataSize = 0x36,
    /// `(destination, offset, len)`
    CallDataCopy = 0x37,
    /// `() -> size`
    CodeSize = 0x38,
    /// `(destination, offset, len)`
    CodeCopy = 0x39,
    /// `(out word)`
    GasPrice = 0x3A,
    /// `(account: address) -> size`
    ExtCodeSize = 0x3B,
    /// `(account: address, destination, offset, len)`
    ExtCodeCopy = 0x3C,
    /// `() -> size`
    ReturnDataSize = 0x3D,
    /// `(destination, offset, len)`
    ReturnDataCopy = 0x3E,
    /// `(account: address, out word)`
    ExtCodeHash = 0x3F,
    /// `(number: word, out word)`
    BlockHash = 0x40,
    /// `(out address)`
    Coinbase = 0x41,
    /// `(out word)`
    Timestamp = 0x42,
    /// `(out word)`
    Number = 0x43,
    /// `(out word)`
    PrevRandao = 0x44,
    /// `(out word)`
    GasLimit = 0x45,
    /// `(out word)`
    ChainId = 0x46,
    /// `(out word)`
    SelfBalance = 0x47,
    /// `(out word)`
    BaseFee = 0x48,
    /// `(index: word, out word)`
    BlobHash = 0x49,
    /// `(out word)`
    BlobBaseFee = 0x4A,
    /// `(out word)`
    SlotNum = 0x4B,
    /// `(key: word, out word)`
    SLoad = 0x54,
    /// `(key: word, value: word)`
    SStore = 0x55,
    /// `() -> gas`
    Gas = 0x5A,
    /// `(key: word, out word)`
    TLoad = 0x5C,
    /// `(key: word, value: word)`
    TStore = 0x5D,
    /// `(data, len)`
    Log0 = 0xA0,
    /// `(data, len, topics)`: `topics` points to 32 bytes a topic, as they will stand in the log.
    Log1 = 0xA1,
    /// `(data, len, topics)`
    Log2 = 0xA2,
    /// `(data, len, topics)`
    Log3 = 0xA3,
    /// `(data, len, topics)`
    Log4 = 0xA4,
    /// `(value: word, data, len) -> success`
    Create = 0xF0,
    /// `(gas, to: address, value: word, data, len) -> success`
    Call = 0xF1,
    /// `(gas, to: address, value: word, data, len) -> success`
    CallCode = 0xF2,
    /// `(data, len)`
    Return = 0xF3,
    /// `(gas, to: address, data, len) -> success`
    DelegateCall = 0xF4,
    /// `(value: word, data, len, salt: word) -> success`
    Create2 = 0xF5,
    /// `(gas, to: address, data, len) -> success`
    StaticCall = 0xFA,
    /// `(data, len)`
    Revert = 0xFD,
    /// `(beneficiary: address)`
    SelfDestruct = 0xFF,
    /// `(bytes) -> start`: adds zeroed whole pages to the heap. `start` is the old end of memory.
    GrowMemory = 0x100,
    /// `()`: ends a constructor, and returns the image at the start of its creation data.
    Deploy = 0x101,
}
