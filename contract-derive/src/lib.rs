//! The procedural macros of the R55 contract SDK.
