//! Conformance cases and end-to-end tests.

/// The manual's Rust examples run as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../../docs/simulator.md")]
    struct Simulator;
    #[doc = include_str!("../../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../../docs/tutorial.md")]
    struct Tutorial;
}
