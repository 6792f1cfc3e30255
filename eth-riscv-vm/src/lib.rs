//! The metered RISC-V machine that runs R55 contracts.
