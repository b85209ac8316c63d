//! The ORC toolkit.
