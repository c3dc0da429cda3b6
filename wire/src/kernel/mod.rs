//! The codec kernels. Each walks a description to read bytes into a tree, or to write one out.

pub mod bits;
pub mod json;
pub mod per;
pub mod text;
pub mod tlv;
