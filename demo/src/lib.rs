//! A tour of R55.
