//! The rollup's rules, for contracts of both kinds.

mod blocks;
mod creation;
mod deposits;
mod fees;
mod forks;
mod inspector;
mod precompile;
mod support;
mod tour;
