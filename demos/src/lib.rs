//! The ORC demos.
