//! revm with RISC-V contracts beside EVM ones.
