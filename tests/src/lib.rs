//! Conformance cases and end-to-end tests.
